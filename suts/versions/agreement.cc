#include "suts/versions/agreement.h"

#include "absl/strings/str_replace.h"
#include "suts/subject/hidden_fields.h"

namespace setbve::inline versions {
namespace {

bool ResultsAgree(const Outcome& was, const Outcome& now, const Agreement& agreement) {
  const int strings =
      static_cast<int>(was.sort == Sort::kString) + static_cast<int>(now.sort == Sort::kString);
  if (strings == 2 || (strings == 1 && !agreement.has_only_text)) {
    return strings == 2 && was.text == now.text;
  }
  // The ends of two languages' long texts cannot be compared.
  const auto is_cut = [](const Outcome& outcome) {
    return outcome.text.find(kCutMark) != std::string_view::npos;
  };
  if (agreement.leniency.across_languages && (is_cut(was) || is_cut(now))) {
    return std::min(was.text.size(), now.text.size()) > kMaxTextBytes / 4;
  }
  const bool across_languages = agreement.leniency.across_languages;
  return AreEqualValues(WithComparableNotes(was.text, now.text, across_languages),
                        WithComparableNotes(now.text, was.text, across_languages),
                        agreement.leniency);
}

}  // namespace

Departure Agreement::Judge(const Outcome& was, const Outcome& now) const {
  if (was == now) return Departure::kNone;
  if (!roots[0].empty() && was.text.find(roots[0]) != std::string_view::npos) {
    const std::string text = absl::StrReplaceAll(std::string(was.text), {{roots[0], roots[1]}});
    return Agreement{errors, leniency, has_only_text}.Judge({text, was.sort}, now);
  }
  if (was.IsError() != now.IsError()) {
    return now.IsError() ? Departure::kNowFails : Departure::kNowWorks;
  }
  if (!was.IsError()) {
    return ResultsAgree(was, now, *this) ? Departure::kNone : Departure::kOtherResult;
  }
  const bool agree =
      leniency.across_languages || (errors == ErrorDetail::kType && was.Class() == now.Class());
  return agree ? Departure::kNone : Departure::kOtherError;
}

}  // namespace setbve::inline versions

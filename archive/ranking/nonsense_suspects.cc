// Results that are NaN, infinite, undefined or empty for an ordinary input.
#include <cmath>

#include "absl/strings/ascii.h"
#include "archive/ranking/detectors.h"

namespace setbve::inline ranking {
namespace {

// Whether the word may come from the input, whose texts a function may join, filter, change the
// case of or transliterate.
bool MayBeMadeOf(const InputTexts& texts, std::string_view word) {
  std::string missing = absl::AsciiStrToLower(std::string(word));
  for (const std::string_view text : texts) {
    for (const char c : text) {
      if (!absl::ascii_isascii(c)) return true;
      const size_t at = missing.find(absl::ascii_tolower(c));
      if (at != std::string::npos) missing.erase(at, 1);
    }
  }
  return missing.empty();
}

bool HasEmptySequence(const Signature& signature, Input input) {
  for (size_t i = 0; i < signature.size(); ++i) {
    if (IsSequenceType(signature[i].type) && HandleFacts(input[i]).count == 0) return true;
  }
  return false;
}

std::string_view NonsenseIn(const Outcome& result) {
  if (result.sort == Sort::kString && result.text.empty()) return "empty";
  for (const std::string_view word : WordsIn(result.text)) {
    const bool is_missing = word == "undefined" || word == "None" || word == "null";
    if (is_missing && result.sort == Sort::kString && word != result.text) return word;
    if (word == "NaN" || word == "nan" || word == "inf" || word == "Infinity") return word;
  }
  return result.sort == Sort::kNone && result.text == "undefined" ? result.text : "";
}

void DetectNonsense(Inquiry& inquiry, const Candidate& candidate, size_t side) {
  const Edge& edge = candidate.edge;
  if (edge.change != Change::kCoarse || edge.outcome(side).IsError()) return;
  const std::string_view what = NonsenseIn(edge.outcome(side));
  const Outcome& other = edge.outcome(1 - side);
  // An empty result is likely meant where the user's own condition gives it. An extreme input
  // explains NaN or infinity, but never the word "undefined" within a text.
  const bool is_nothing = what == "empty" || edge.outcome(side).sort == Sort::kNone;
  const bool is_hole = !is_nothing && what == "undefined";
  if (what.empty() || (!other.IsError() && NonsenseIn(other) == what) ||
      (is_nothing && candidate.HasOwnCondition()) ||
      !IsOrdinary(inquiry.signature, edge.input(side), is_hole ? INFINITY : kOrdinarySize)) {
    return;
  }
  const InputTexts texts = TextsIn(inquiry.signature, edge.input(side));
  const auto has_it = [&](std::string_view text) {
    return text.find(what) != std::string_view::npos;
  };
  const bool is_echo = edge.outcome(side).sort == Sort::kString
                           ? MayBeMadeOf(texts, what)
                           : std::ranges::any_of(texts, has_it);
  // A function of texts may rightly give an empty result, or repeat a word of its input.
  if ((inquiry.has_sequence && is_nothing) || is_echo) return;
  const bool is_empty = HasEmptySequence(inquiry.signature, edge.input(side));
  inquiry.Accuse(candidate, {Sign::kNonsense,
                             std::string(is_empty ? "an empty" : "an ordinary") + " input gives " +
                                 std::string(what == "empty" ? "an empty result" : what),
                             {HashOf(Sign::kNonsense, HashText(what), is_empty)},
                             other.IsError()});
}

}  // namespace

void FindNonsenseSuspects(Inquiry& inquiry) {
  for (const Candidate& candidate : inquiry.kinds) {
    for (const size_t side : {0, 1}) DetectNonsense(inquiry, candidate, side);
  }
}

}  // namespace setbve::inline ranking

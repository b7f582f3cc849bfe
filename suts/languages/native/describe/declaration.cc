#include "suts/languages/native/describe/declaration.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

// Whether one of `words` is a part of a name such as out_len or bufSize.
bool HasPart(std::string_view name, std::string_view words) {
  std::string spaced;
  for (const char c : name) {
    if (absl::ascii_isupper(c) && !spaced.empty()) spaced += ' ';
    spaced += absl::ascii_isalpha(c) ? absl::ascii_tolower(c) : ' ';
  }
  return std::ranges::any_of(Words(spaced), [&](std::string_view part) {
    return std::ranges::count(Words(words), part) > 0;
  });
}

bool IsLength(const DeclaredParameter& parameter) {
  const std::string& name = parameter.name;
  if (name.empty()) return absl::StrContains(parameter.type, "size_t");
  return !HasPart(name, "max min") &&
         (HasPart(name, "n len length size sz count cnt num nbytes bytes nmemb cap capacity") ||
          name.ends_with("len") || name.ends_with("size"));
}

bool IsOut(const DeclaredParameter& parameter) {
  const bool is_chars = absl::StrContains(parameter.type, "char");
  return HasPart(parameter.name, "out output result res ret err errs error errors dst dest") ||
         (is_chars && HasPart(parameter.name, "buf buffer"));
}

}  // namespace

std::string NameList(const Declaration& declaration) {
  std::vector<std::string> names;
  for (const DeclaredParameter& parameter : declaration) {
    if (parameter.name.empty() || std::ranges::count(names, parameter.name) > 0) return "";
    names.push_back(parameter.name);
  }
  return absl::StrJoin(names, ",");
}

std::string HintsOf(const Declaration& declaration) {
  uint64_t lengths = 0;
  uint64_t outs = 0;
  for (size_t place = 0; place < std::min<size_t>(declaration.size(), 63); ++place) {
    // A buffer that is all there is to explore is an input.
    const bool is_length = IsLength(declaration[place]);
    const bool is_alone =
        place == 0 && declaration.size() == (IsLength(declaration.back()) ? 2 : 1);
    lengths |= uint64_t{is_length} << place;
    outs |= uint64_t{IsOut(declaration[place]) && !is_alone} << place;
  }
  return absl::StrFormat("%#x, %#x", lengths, outs);
}

}  // namespace setbve::native

#include "archive/edges/form.h"

#include "absl/strings/ascii.h"

namespace setbve::inline edges {
namespace {

constexpr size_t kMostTraits = 32;

// One character stands for each sort. A mark stands for itself.
uint8_t SortOfCharacter(char c) {
  if (absl::ascii_isdigit(c)) return '1';
  if (absl::ascii_isalpha(c)) return 'a';
  if (!absl::ascii_isascii(c)) return 'u';
  return absl::ascii_iscntrl(c) && c != '\n' ? 'c' : c;
}

}  // namespace

Traits TraitsOf(const InputTexts& texts) {
  Traits traits;
  for (const std::string_view text : texts) {
    uint8_t last = 0;
    for (size_t i = 0; i <= text.size() && traits.size() < kMostTraits; ++i) {
      const uint8_t sort = i < text.size() ? SortOfCharacter(text[i]) : 0;
      if (sort != last || !absl::ascii_isalnum(sort)) traits.push_back(last << 8 | sort);
      last = sort;
    }
  }
  return traits;
}

bool IsRefusal(const Outcome& outcome) {
  if (outcome.sort == Sort::kBool) return outcome.text == "False" || outcome.text == "false";
  if (outcome.sort == Sort::kNumber) return outcome.text == "NaN" || outcome.text == "nan";
  return outcome.IsError() || outcome.sort == Sort::kNone;
}

}  // namespace setbve::inline edges

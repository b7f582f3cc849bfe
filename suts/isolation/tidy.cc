#include "suts/isolation/tidy.h"

#include <charconv>

#include "absl/strings/str_format.h"

namespace setbve {
namespace {

// A result may well be hexadecimal, so there only "at 0x..." counts. In an error, any number
// does that lies where Linux puts heaps, libraries and stacks.
bool IsAddress(std::string_view before, uint64_t number, bool in_error, Input input) {
  if (std::ranges::count(input, Steps{number}, Magnitude) > 0) return false;
  if (before.ends_with(" at ")) return number >= 0x10000;
  return in_error && (number >> 40) >= 0x55 && (number >> 48) == 0;
}

std::string MaskAddresses(const Outcome& outcome, Input input) {
  std::string masked;
  std::string_view rest = outcome.text;
  for (size_t at = 0; (at = rest.find("0x")) != std::string_view::npos;) {
    uint64_t number = 0;
    const char* const end =
        std::from_chars(rest.data() + at + 2, rest.data() + rest.size(), number, 16).ptr;
    masked += rest.substr(0, at);
    masked += IsAddress(masked, number, outcome.IsError(), input)
                  ? kAddressMark
                  : std::string_view(&rest[at], end);
    rest.remove_prefix(end - rest.data());
  }
  return masked.append(rest);
}

}  // namespace

void SetTidied(Outcomes& outcomes, size_t i, Outcome outcome, size_t full_size, Input input) {
  const bool too_long = full_size > kMaxTextBytes;
  if (!too_long &&
      (outcome.sort == Sort::kNumber || outcome.text.find("0x") == std::string_view::npos)) {
    return outcomes.Set(i, outcome);
  }
  std::string text = MaskAddresses(outcome, input);
  if (too_long) {
    text.resize(std::min(text.size(), kMaxTextBytes - 40));
    absl::StrAppendFormat(&text, "%s%d bytes]", kCutMark, full_size);
  }
  outcomes.Set(i, {text, outcome.sort});
}

}  // namespace setbve

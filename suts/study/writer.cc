#include "suts/study/writer.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace setbve::study {

// The study prints only whole numbers this way, so no exponent is negative.
char* Writer::PrintJuliaFloat(char* out, double number) {
  const bool positional = std::abs(number) < 1e6;
  const auto format = positional ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, kDecimalRoom> buffer{};
  const std::string_view text(buffer.data(),
                              std::to_chars(buffer.begin(), buffer.end(), number, format).ptr);
  const std::string_view digits = text.substr(0, text.find('e'));
  Writer writer(out);
  writer.Put(digits);
  if (digits.find('.') == std::string_view::npos) writer.Put(".0");
  if (!positional) {
    const std::string_view exponent = text.substr(digits.size() + 2);
    writer.Put('e', exponent.substr(exponent.starts_with('0') ? 1 : 0));
  }
  return writer.end();
}

}  // namespace setbve::study

// Text from subjects and users is arbitrary bytes. These make it safe to show.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace setbve::inline base {

std::string_view Trim(std::string_view text);
std::vector<std::string_view> Split(std::string_view text, char separator);
std::vector<std::string_view> Words(std::string_view text);

// The length of the UTF-8 character that starts `text`, or 0 if none does.
size_t CharacterLength(std::string_view text);

// Valid UTF-8: each stray byte becomes \xNN.
std::string ValidUtf8(std::string_view text);

// One line that cannot steer a terminal: control characters are escaped too. Past `limit`
// characters it is cut, and ends in an ellipsis.
std::string Printable(std::string_view text, size_t limit = std::string_view::npos);

// For error messages: printable, short and in quotes.
std::string Quoted(std::string_view text);

// 1234567 as "1,234,567".
std::string WithCommas(uint64_t count);

// Such as "1 function" or "1,200 functions".
inline std::string Counted(uint64_t count, const std::string& thing) {
  return WithCommas(count) + " " + thing + (count == 1 ? "" : "s");
}

}  // namespace setbve::inline base

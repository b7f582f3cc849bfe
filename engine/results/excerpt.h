#pragma once

#include <array>
#include <string>
#include <string_view>

namespace setbve::inline results {

// Two texts, printable and cut to about `width` characters. Where a plain cut would hide how they
// differ, both start with an ellipsis, shortly before the first difference.
std::array<std::string, 2> Excerpts(std::string_view first, std::string_view second, size_t width);

}  // namespace setbve::inline results

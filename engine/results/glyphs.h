// How characters look on a screen.
#pragma once

#include <string>
#include <string_view>

namespace setbve::inline results {

enum class Escapes {
  kJson,    // Two of \uXXXX for a character beyond U+FFFF.
  kSource,  // One \UXXXXXXXX.
};

// Escapes each character that cannot be seen, or told from a space: controls, marks that reorder or
// combine, and those that Unicode has not assigned.
std::string Visible(std::string_view text, Escapes escapes);

// How many columns of a terminal a visible text takes.
size_t Columns(std::string_view text);

}  // namespace setbve::inline results

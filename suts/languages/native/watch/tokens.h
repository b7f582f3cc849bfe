// C and C++ as tokens, before or after preprocessing, with their brackets paired.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace setbve::native {

// The brackets after these hold nothing that runs.
inline constexpr std::string_view kUnevaluated =
    "sizeof alignof _Alignof alignas _Alignas decltype typeof __typeof __typeof__ noexcept "
    "requires "
    "explicit constexpr static_assert _Static_assert __attribute__ __builtin_constant_p asm "
    "__asm__";

struct Token {
  // Whether it is among these words, which have spaces between them.
  bool IsAny(std::string_view words) const;
  bool IsWord() const;

  std::string_view text;
  std::string_view file;
  uint32_t line = 0;
  // The position of the other bracket, for a template's arguments too. Otherwise its own.
  size_t partner = 0;
  bool may_run = false;  // It is in a function, rather than among declarations.
};

// The tokens from `begin` up to `end`.
struct Phrase {
  size_t size() const { return end - begin; }

  size_t begin = 0;
  size_t end = 0;
};

// Follows the preprocessor's line markers, and leaves out the plumbing (see places.h). The tokens
// refer to the text, and have semicolons at both ends so that a scan needs no other bounds.
std::vector<Token> Tokenise(std::string_view text, std::string_view file, bool is_cpp);

// On one line.
std::string TextOf(const std::vector<Token>& tokens, Phrase phrase);

}  // namespace setbve::native

// Finds the conditions among tokens, by the precedence of operators alone. Without types it can
// be wrong, and then the compiler objects to the line (see watched_build.h).
#pragma once

#include "suts/languages/native/watch/tokens.h"

namespace setbve::native {

struct Spot {
  enum class Form {
    kComparison,
    kTest,    // Perhaps a number that is compared with zero. It is also both operands.
    kChoice,  // Two arguments of min, max or clamp.
    kMatch,   // A call such as s.starts_with("0x"). It is also both operands.
    kCase,    // The left operand is what the switch tests.
  };

  Form form;
  size_t sign;  // The token of the operator or the function's name, or else the first.
  Phrase whole;
  Phrase left;
  Phrase right;
};

std::vector<Spot> FindSpots(const std::vector<Token>& tokens);

}  // namespace setbve::native

// Steps toward simpler inputs. Complexity, in line.h, is the one order of simplicity. A step only
// tends to lower it, so the caller tries the result, and keeps it if it is simpler and still shows
// what the original did.
#pragma once

#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline values {

// Simplifies one argument, and now and then more. With `keeps_numbers`, only texts and layouts
// change.
std::vector<Value> ShrinkInput(const Signature& signature, Input input, Random& random,
                               bool keeps_numbers = false);

// Simplifies one argument in both inputs of a pair, so that they still differ in the same way.
void ShrinkPair(const Signature& signature, std::span<Value> pair, size_t position, Random& random);

}  // namespace setbve::inline values

// Values and types as C++ source.
#pragma once

#include "suts/values/signature.h"

namespace setbve::native {

std::string StringLiteral(std::string_view text);

// As one would paste it into a call, such as Order{.qty = 1, .unit = Unit::kKg}.
std::string CppLiteral(const Argument& argument, Value value);

// The standard library's type for an argument. Throws UsageError if it has none.
std::string CppType(const Argument& argument);

}  // namespace setbve::native

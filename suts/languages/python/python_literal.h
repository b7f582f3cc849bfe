// Values as Python source. setbve_values.py makes the same values for a call.
#pragma once

#include "suts/values/signature.h"

namespace setbve {

// Such as `Order(qty=1, unit=Unit.KG)`. Whatever the names in the type, it is only an expression of
// literals and constructors.
std::string PythonLiteral(const Argument& argument, Value value);

// The subject's own classes that such literals may name.
std::vector<std::string> PythonClasses(const Signature& signature);

// The signature as setbve_values.py reads it, in JSON: the types, and how many go by position.
std::string PythonTypes(const Signature& signature);

}  // namespace setbve

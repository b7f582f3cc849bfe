// Values as Python source. setbve_values.py makes the same values for a call.
#pragma once

#include "suts/values/signature.h"

namespace setbve::python {

// Such as `Order(qty=1, unit=Unit.KG)`. Whatever the names in the type, it is only an expression of
// literals and constructors.
std::string PythonLiteral(const Argument& argument, Value value);

// The same, but a set is made from a list, as in a worker, and so iterates in the same order.
std::string ExactPythonLiteral(const Argument& argument, Value value);

// Whether such literals may name classes of the subject's own, or any constructors at all.
bool NamesClasses(std::span<const Argument> arguments);
bool NamesConstructors(std::span<const Argument> arguments);

// The signature as setbve_values.py reads it, in JSON: the types, and how many go by position.
std::string PythonTypes(const Signature& signature);

}  // namespace setbve::python

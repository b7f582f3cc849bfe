// Matches the types that a shim has met with those that libclang has read.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace setbve::native {

// For each enum and class, a line that detail::TakeNames reads. Its key is its qualified name as
// the demangler spells it, WithoutBrackets.
using TypeNames = std::map<std::string, std::string>;

// Without the arguments of templates and functions, ABI tags and unnamed namespaces.
std::string WithoutBrackets(std::string_view name);

// A line for each word in `mangled`, which is the `named` of a greeting. It is empty for a type
// that is not known.
std::string NamesOfTypes(std::string_view mangled, const TypeNames& known);

}  // namespace setbve::native

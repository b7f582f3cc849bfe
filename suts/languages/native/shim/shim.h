// A shim is the source of a shared library that holds the subject, and lets others call it. Workers
// and exported tests build the same one. Two macros say what the subject is.
#pragma once

#include "suts/languages/native/describe/description.h"
#include "suts/values/signature.h"

namespace setbve::native {

// Defines SETBVE_FILE and SETBVE_FUNCTION. Throws UsageError if #include cannot name the file.
std::string ShimMacros(const std::string& file, const std::string& callable);

// What a C++ shim calls: a function by its name, with HintsOf its declaration.
std::string NamedCallee(const std::string& function, const std::string& hints);
// With the types given, the compiler can choose among overloads and fill in templates.
std::string TypedCallee(const std::string& function, const Signature& signature);

// May follow a callee. It lets the shim show the private members of these classes.
std::string ExposureMacro(const std::vector<ExposedClass>& classes);

// Exports setbve_greet, which takes the names of types and gives an OpenFunction's greeting, and
// setbve_call, which renders the outcome.
std::string CppShim();

// It drops the result, so none of the code that prints it is run.
std::string Silenced(const std::string& cpp_shim);

// Exports setbve_c_function, the function's address.
std::string CShim();

// The same two for several callees. The names of the symbols for each end in EntryAt its place.
std::string CppShimOf(std::span<const std::string> callees);
std::string CShimOf(std::span<const std::string> callees);
std::string EntryAt(size_t place);

// A C++ shim for a C function, whose address setbve_aim takes. It needs no macros.
std::string MirrorCallee(const std::string& mirror, const std::string& hints);
std::string MirrorShim(const std::string& callee);

// The text of call.h, and of the headers that it needs.
std::string CallingCode();

// Such as "int32_t arg1, double arg2", and "arg1, arg2".
std::string ParameterList(const Signature& signature);
std::string ArgumentList(const Signature& signature);

}  // namespace setbve::native

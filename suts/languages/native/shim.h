// A shim is the source of a shared library that holds the subject, and lets others call it. Workers
// and exported tests build the same one. Two macros say what the subject is.
#pragma once

#include "suts/values/signature.h"

namespace setbve {

// Defines SETBVE_FILE and SETBVE_FUNCTION. Throws UsageError if #include cannot name the file.
std::string ShimMacros(const std::string& file, const std::string& callable);

// Exports setbve_types and setbve_call, which renders the outcome.
std::string CppShim();

// With its macros. It drops the result, so none of the code that prints it is run.
std::string SilentCppShim(const std::string& file, const std::string& callable);

// Exports setbve_c_function, the function's address.
std::string CShim();

// The text of render.h and call.h.
std::string CallingCode();

// With the types given, the compiler can choose among overloads and fill in templates.
std::string TypedLambda(const std::string& function, const Signature& signature);

// Such as "int32_t arg1, double arg2", and "arg1, arg2".
std::string ParameterList(const Signature& signature);
std::string ArgumentList(const Signature& signature);

}  // namespace setbve

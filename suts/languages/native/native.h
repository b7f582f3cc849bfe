// What the loaders of C and C++ share.
#pragma once

#include "suts/languages/language.h"
#include "suts/languages/native/library.h"

namespace setbve {

extern const Language kC, kSharedLibrary;

// The subject for a function in a library or a shim. `names` is a comma list, perhaps empty.
// Throws UsageError, with the wrapper to write if the signature is not supported.
Subject LoadNative(const SubjectSpec& spec, const Location& location,
                   const LibraryFunction& function, std::string_view names);

// The names in a C or C++ parameter list, as a comma list, or nothing if one has none.
std::string ParameterNames(std::string_view parameters);

[[noreturn]] void ThrowCompilerErrors(const std::string& errors);
[[noreturn]] void ThrowMissingFunction(const Location& location);
[[noreturn]] void ThrowNeedsWrapper(const Location& location, std::string_view problem);

}  // namespace setbve

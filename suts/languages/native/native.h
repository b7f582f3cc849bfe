// What the loaders of C and C++ share.
#pragma once

#include "suts/languages/language.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/describe/description.h"
#include "suts/languages/native/shared_shim.h"
#include "suts/languages/native/shim/library.h"

namespace setbve::native {

extern const Language kC, kSharedLibrary;

Launch WorkerLaunch(const SubjectSpec& spec, const LibraryFunction& function);

// The subject for a function in a library or a shim. Throws UsageError, with the wrapper to write
// if the signature is not supported.
Subject LoadNative(const SubjectSpec& spec, const Location& location, LibraryFunction function,
                   const Declaration& declaration = {}, const TypeNames& types = {});

// Throws UsageError if the compiler's errors say that there is no such function.
void RequireDeclared(const std::string& errors, const Location& location);

[[noreturn]] void ThrowCompilerErrors(const std::string& errors);
[[noreturn]] void ThrowNeedsWrapper(const Location& location, std::string_view problem);

}  // namespace setbve::native

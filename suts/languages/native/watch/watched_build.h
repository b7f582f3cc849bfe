// The watched copy of C or C++ source: rewritten (see rewrite.h), unoptimised, and with the checks
// of UBSan. Where the compiler objects to a rewritten line, it is built again without that line.
#pragma once

#include <future>

#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/shim/library.h"
#include "suts/subject/subject_spec.h"

namespace setbve::native {

// Starts to build the copy of a shim, if `spec` asks for one.
std::future<Compilation> StartWatchedBuild(const SubjectSpec& spec, const Compiler& compiler,
                                           std::string shim);

// Waits for the build, and gives the subject its watched copy, or else the reason why it has none.
// The copy takes the place of the library of `function`.
void WatchNative(const SubjectSpec& spec, std::future<Compilation> build, LibraryFunction function,
                 Subject& subject);

}  // namespace setbve::native

// The marked copy of C or C++ source; see suts/isolation/marks.h. The compiler first puts all the
// included files into one text, with no macro expanded, and there the marked lines take the places
// of the plain ones. Where it objects to a marked line, it gets the plain one again.
#pragma once

#include <future>

#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/shim/library.h"
#include "suts/subject/subject_spec.h"

namespace setbve::native {

// Starts to build the copy of a shim, if `spec` asks for one.
std::future<Compilation> StartMarkedBuild(const SubjectSpec& spec, const Compiler& compiler,
                                          std::string shim);

// Waits for the build, and gives the subject its marked copy, which takes the place of the library
// of `function`.
void MarkNative(const SubjectSpec& spec, std::future<Compilation> build, LibraryFunction function,
                Subject& subject);

}  // namespace setbve::native

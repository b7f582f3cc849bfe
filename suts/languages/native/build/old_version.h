// Keeps the build of an old version to its own copy of the project's files.
#pragma once

#include "suts/languages/native/build/compile_flags.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/subject/subject_spec.h"

namespace setbve::native {

// The words of --cxxflags, with response files read. For an old version, paths into the work tree
// lead into the copy instead. Throws UsageError.
std::vector<std::string> OwnFlags(const SubjectSpec& spec);

// The folders of CPATH and its kin as flags, which lead into the copy in the same way.
std::vector<std::string> SearchPathFlags(const Dialect& dialect, const TreeCopy& copy);

// Throws UsageError if the build has read a file of the work tree that the copy has otherwise, or
// lacks. It would then be partly the new version, and could hide a difference.
void RequireOwnFiles(const Compilation& compilation, const TreeCopy& copy);

}  // namespace setbve::native

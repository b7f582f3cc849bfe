// How the user's own build compiles a file, by its compile_commands.json or else its layout.
#pragma once

#include "suts/languages/native/build/compiler.h"
#include "suts/subject/subject_spec.h"

namespace setbve::native {

// The flags for `shim`, which includes `file`: those of its project, the project's other sources
// that it needs in order to link, and then those of `spec`. Throws UsageError, also if an old
// version would be built from files of the new one.
std::string ProjectFlags(const Dialect& dialect, const SubjectSpec& spec, const std::string& file,
                         const std::string& shim);

}  // namespace setbve::native

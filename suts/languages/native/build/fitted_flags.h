// Fits the flags of a project's own build to the compiler at hand, or to libclang.
#pragma once

#include "suts/languages/native/build/compile_flags.h"
#include "suts/languages/native/build/compiler.h"

namespace setbve::native {

// The kept flags that the compiler accepts. It says once which flags go unused, unless they are
// among `own`, the user's.
std::vector<std::string> FlagsForCompiler(const Dialect& dialect, CompileFlags flags,
                                          const std::vector<std::string>& own);

// What lets libclang read `file` as the compiler would with these whole options. Headers within
// `project` are never the system's.
std::vector<std::string> FlagsForLibclang(const Dialect& dialect, std::vector<std::string> flags,
                                          const std::filesystem::path& file,
                                          const std::filesystem::path& project);

// Those that still matter to libclang once the text is preprocessed.
std::vector<std::string> FlagsAfterPreprocessing(const std::vector<std::string>& flags);

}  // namespace setbve::native

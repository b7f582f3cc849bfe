// Makes each condition in preprocessed C or C++ report to the watcher (see hooks.cc).
//
// A compiler's own tracing comes too late: even unoptimised, GCC has by then merged the two bounds
// of a range, turned `a < b ? a : b` into a minimum, and forgotten the operator and its text.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"

namespace setbve::native {

// Lines keep their numbers. Those that `is_wanted` turns down stay as they are.
std::string Rewrite(std::string_view preprocessed, bool is_cpp,
                    absl::FunctionRef<bool(std::string_view file, uint32_t line)> is_wanted);

}  // namespace setbve::native

#pragma once

#include "archive/store/run_file.h"

namespace setbve::cli {

// The page of a run or of a diff. One that belongs to a project's report links back to `index`,
// a URL, and loads the drawing library from a file beside it. Throws UsageError.
std::string RenderRunPage(const LoadedRun& run, std::string_view index = "");

}  // namespace setbve::cli

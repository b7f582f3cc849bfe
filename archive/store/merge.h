#pragma once

#include "archive/store/run_file.h"

namespace setbve::inline store {

// The union of runs on one subject, the same in any order. Throws UsageError if their identities
// differ, or if they disagree on the outcome of an input.
LoadedRun MergeRuns(std::span<const std::string> paths);

}  // namespace setbve::inline store

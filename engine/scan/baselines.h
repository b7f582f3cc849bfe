#pragma once

#include "engine/check/baseline.h"
#include "engine/scan/folder.h"

namespace setbve::scan {

// One for each explored function that has boundaries. Throws UsageError.
std::vector<BaselineFile> BaselinesOf(const Survey& survey, size_t most_inputs);

// How a scan would load the subject of each baseline today, given the user's options.
std::vector<SubjectSpec> SpecsOf(std::span<const BaselineFile> baselines, const SubjectSpec& given);

}  // namespace setbve::scan

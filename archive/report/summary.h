#pragma once

#include <ostream>

#include "archive/archive.h"
#include "archive/run_info.h"

namespace setbve {

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out);
void PrintSummaryJson(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out);

}  // namespace setbve

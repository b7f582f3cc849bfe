#pragma once

#include <ostream>

#include "archive/kinds/ranking.h"
#include "archive/run_info.h"
#include "archive/store/pair_json.h"

namespace setbve {

// `function(1, 2)`
std::string PrintCall(const RunInfo& info, Input input);

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out);

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top);

}  // namespace setbve

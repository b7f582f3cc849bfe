#pragma once

#include <ostream>

#include "archive/kinds/ranking.h"
#include "archive/run_info.h"
#include "engine/results/pair_json.h"

namespace setbve {

// Both inputs at once, such as (28|29, 2, 1).
std::string PrintInputs(const Signature& signature, const Pair& pair);

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out);

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top);

}  // namespace setbve

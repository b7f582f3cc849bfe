#pragma once

#include <ostream>

#include "archive/archive.h"
#include "archive/run_info.h"
#include "archive/store/pair_json.h"

namespace setbve {

inline constexpr size_t kFirstScreen = 20;

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out);
Json KindsJson(const RunInfo& info, const Archive& archive, size_t top);

}  // namespace setbve

// RunInfo as a run file holds it. The field names are part of the format.
#pragma once

#include "archive/run_info.h"

namespace setbve::inline store {

std::string EncodeInfo(const RunInfo& info);

// Throws DamagedData.
RunInfo DecodeInfo(std::string_view text);

}  // namespace setbve::inline store

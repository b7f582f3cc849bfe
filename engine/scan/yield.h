#pragma once

#include "archive/archive.h"
#include "engine/scan/standing.h"

namespace setbve::scan {

// The suspects and thresholds of a run, with its counts.
Yield YieldOf(const Target& target, const RunInfo& info, const Archive& archive);

}  // namespace setbve::scan

#pragma once

#include "archive/archive.h"
#include "engine/scan/standing.h"

namespace setbve::scan {

// The suspects and thresholds of a run, with its counts.
Yield YieldOf(const Target& target, const RunInfo& info, const Archive& archive);

// The crashes and hangs that a subject's calls have met, for one that gets no run.
std::vector<Highlight> CrashesOf(const Target& target, const Subject& subject);

}  // namespace setbve::scan

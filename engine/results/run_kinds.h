// A run's kinds of boundary, with what its review has learnt of them.
#pragma once

#include "archive/ranking/ranking.h"
#include "archive/run_info.h"

namespace setbve::inline results {

// What RunInfo::unsteady holds for an edge that was not there when its inputs were asked again.
uint64_t MarkOfUnrepeatable(const Pair& edge);

// Whether its best example is marked, or most of the others are: a boundary that drifts is still at
// one of its places.
bool IsUnrepeatable(const RunInfo& info, const Kind& kind);

// As RankKinds, but such a kind is no suspect and no threshold. It goes last, and says why. A type
// of crash or hang that no kind shows comes first, as a single call.
std::vector<Kind> KindsOfRun(const RunInfo& info, const Archive& archive, size_t top);

}  // namespace setbve::inline results

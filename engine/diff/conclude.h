#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline diff {

// Turns the disagreements in the archive into distinct, confirmed differences, and puts them in
// `info`. Mapping them takes about `limit`, and confirming them what it must. Returns how many
// inputs it has compared. No island is at work meanwhile.
uint64_t ConcludeDiff(const Subject& both, const Archive& archive, RunInfo& info, Seconds limit);

}  // namespace setbve::inline diff

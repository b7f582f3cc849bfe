#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/sut.h"

namespace setbve {

// Asks the watched copy about the inputs that a test could pick, the likeliest first, and lists
// those whose behaviour is undefined in `info.undefined`.
void MarkUndefined(const Subject& subject, const Archive& archive, RunInfo& info, Seconds limit);

}  // namespace setbve

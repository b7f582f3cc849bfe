#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline review {

// Asks the watched copy about the inputs that a test could pick, the likeliest first, and lists
// those whose behaviour is undefined in `info.undefined`.
void MarkUndefined(const Subject& subject, const Archive& archive, RunInfo& info, Seconds limit);

}  // namespace setbve::inline review

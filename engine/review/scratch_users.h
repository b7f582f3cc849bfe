#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline review {

// Lists in `info.scratch` the inputs that a test could pick and whose calls have used the scratch
// folder, in this leg or an earlier one.
void MarkScratchUsers(const Subject& subject, const Archive& archive, RunInfo& info);

}  // namespace setbve::inline review

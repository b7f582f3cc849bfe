#pragma once

#include "archive/archive.h"
#include "engine/diff/findings.h"
#include "suts/subject/sut.h"

namespace setbve::inline diff {

// Notes the new version's changed conditions that the search has not seen go both ways.
void FindUnexercised(const Subject& both, const Archive& archive, Findings& findings);

}  // namespace setbve::inline diff

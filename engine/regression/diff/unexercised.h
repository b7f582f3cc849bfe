#pragma once

#include "archive/archive.h"
#include "engine/regression/diff/findings.h"
#include "suts/sut.h"

namespace setbve {

// Notes the new version's changed conditions that the search has not seen go both ways.
void FindUnexercised(const Subject& both, const Archive& archive, Findings& findings);

}  // namespace setbve

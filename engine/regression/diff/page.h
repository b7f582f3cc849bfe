#pragma once

#include "engine/regression/diff/findings.h"

namespace setbve {

// FindingsPageJson, and which outcomes are strings and errors, as their texts do not tell.
Json DiffPageJson(const RunInfo& info, const Findings& findings);

}  // namespace setbve

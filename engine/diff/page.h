#pragma once

#include "engine/diff/findings.h"

namespace setbve::inline diff {

// FindingsPageJson, and which outcomes are strings and errors, as their texts do not tell.
Json DiffPageJson(const RunInfo& info, const Findings& findings);

}  // namespace setbve::inline diff

#pragma once

#include "archive/run_info.h"
#include "engine/results/pair_json.h"

namespace setbve::inline service {

// A few of the simplest disagreements that a diff's search has seen, gravest first, in the form
// of the differences on its page. Nothing has confirmed them yet. It never calls the subject.
Json DisagreementsJson(const RunInfo& info, const Archive& archive);

}  // namespace setbve::inline service

#pragma once

#include "engine/results/summary.h"

namespace setbve::inline results {

// What the report page shows, thinned to a bounded size.
Json ReportJson(const RunInfo& info, const Archive& archive);

}  // namespace setbve::inline results

#pragma once

#include <string>

#include "engine/campaign/status.h"

namespace setbve {

// Prometheus's text format. Every series is there from the start, at zero if need be.
std::string RenderMetrics(const RunInfo& info, const Status& status);

}  // namespace setbve

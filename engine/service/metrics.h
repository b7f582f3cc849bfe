#pragma once

#include <string>

#include "engine/scan/scanner.h"

namespace setbve::inline service {

// Prometheus's text format. Every series is there from the start, at zero if need be.
std::string RenderMetrics(const RunInfo& info, const Status& status);

// The series that only a scan has.
std::string RenderScanMetrics(const scan::Survey& survey, const scan::Activity& activity);

}  // namespace setbve::inline service

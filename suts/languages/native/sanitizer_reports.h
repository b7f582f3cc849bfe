#pragma once

#include "suts/process/child.h"

namespace setbve::native {

// Isolates a subject that was built with a sanitizer, and logs the first line of each new report.
void IsolateAndRelayReports(Subject& subject, Launch launch, Seconds timeout);

}  // namespace setbve::native

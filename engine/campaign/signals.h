#pragma once

namespace setbve::inline campaign {

// From now on the first SIGINT, SIGTERM or SIGHUP is only noted, and a second ends the process at
// once. A closed pipe or an overlarge file is an error of that write, and no longer fatal.
void CatchStopSignals();

bool StopWasSignalled();

}  // namespace setbve::inline campaign

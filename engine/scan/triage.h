#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"

namespace setbve::scan {

// Makes a few small calls. Says why the subject is not worth exploring, if its answer depends on
// earlier calls, or if it keeps trying side effects, hangs, or answers at random. One that does
// those only for some inputs has a boundary there.
std::optional<std::string> Triage(const Subject& subject);

// The same for state that shows only after many calls: no finding of the search has repeated.
std::optional<std::string> TriageAfterSearch(const RunInfo& info, const Archive& archive);

}  // namespace setbve::scan

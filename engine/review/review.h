// A second look at what the search has found. It does all that needs the subject, so that
// summaries, reports and exports never run the user's code.
#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline review {

// Explains the kinds, measures the best ones' guards and sweeps, and checks that the answers which
// tests would hold repeat. It stops calling the subject after about `limit`, and a later review
// goes on from there. Adds to the sources and the marked inputs in `info`, and returns how many
// calls it made. No island is at work meanwhile.
uint64_t Review(const Subject& subject, Archive& archive, RunInfo& info, Seconds limit);

}  // namespace setbve::inline review

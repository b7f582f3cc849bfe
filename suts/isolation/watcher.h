// A watcher is a worker that hosts an instrumented copy of the subject, and answers with a Path.
//
// Before a site first appears in an answer, the watcher describes it to kSiteFile, in one write of
// one line: the site in decimal, 1 for the user's own code or else 0, the line, the file and the
// text, with tabs between. The first watcher of a subject describes all the user's own sites as it
// starts, so that those which no call reaches are known.
//
// A line may also be `word`, a tab and a JSON string: a text that the source holds or compares
// with, which the search will try.
#pragma once

#include "suts/isolation/own_worker.h"

namespace setbve::inline isolation {

inline constexpr int kSiteFile = 6;

// Gives the subject a watched copy, which `prepare` builds and says how to start. If that throws
// UsageError, or the watcher does not load, the subject is left with the reason instead.
void Watch(Subject& subject, absl::FunctionRef<Launch()> prepare, Seconds timeout);

}  // namespace setbve::inline isolation

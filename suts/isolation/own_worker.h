// Workers that speak the protocol of wire.h.
#pragma once

#include "suts/isolation/worker.h"

namespace setbve::inline isolation {

using Greeting = std::map<std::string, std::string>;

// Starts a worker just to hear what it says of its subject. Throws UsageError if it cannot load it.
Greeting Greet(const Launch& launch);

// How long Greet waits for the user's code, which is at most kStartLimit. Set it before any subject
// is loaded.
void LimitLoading(Seconds limit);
Seconds LoadLimit();

WorkerFactory OwnWorkers(Launch launch, Signature signature);
// For a command line that names several functions.
WorkerFactory OwnWorkersOfAll(Launch launch, std::vector<Signature> signatures);

// Lines of "key value".
Greeting ParseGreeting(std::string_view text);

}  // namespace setbve::inline isolation

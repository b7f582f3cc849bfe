#pragma once

#include "suts/isolation/worker.h"

namespace setbve {

// Gives the subject instances that each supervise a worker.
void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout);

// For a process that is one short turn among many. A worker may take at most `growth` bytes beyond
// its size at the start, and one that an instance leaves idle serves the next instance. Call it
// before any subject is loaded.
void EconomiseOnWorkers(uint64_t growth);

}  // namespace setbve

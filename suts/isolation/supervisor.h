#pragma once

#include "suts/isolation/worker.h"

namespace setbve::inline isolation {

// Gives the subject instances that each supervise a worker. With FirstWorker::kNow, the first
// instance's worker is started at once, and whatever that throws comes out here.
enum class FirstWorker { kWhenNeeded, kNow };
void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout,
             FirstWorker first = FirstWorker::kWhenNeeded);

// For a process that is one short turn among many: a worker that an instance leaves idle serves the
// next instance. Call it before any subject is loaded.
void EconomiseOnWorkers();

}  // namespace setbve::inline isolation

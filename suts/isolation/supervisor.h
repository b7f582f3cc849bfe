#pragma once

#include "suts/isolation/worker.h"

namespace setbve::inline isolation {

// Gives the subject instances that each supervise a worker. With FirstWorker::kNow, the first
// instance's worker is started at once, and whatever that throws comes out here.
enum class FirstWorker { kWhenNeeded, kNow };
void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout,
             FirstWorker first = FirstWorker::kWhenNeeded);

// An instance of each subject. They hand one worker round, whose functions are in the same order.
std::vector<std::unique_ptr<Sut>> SuperviseTogether(std::span<const Subject> subjects,
                                                    const WorkerFactory& workers, Seconds timeout,
                                                    Purpose purpose);

// For a process that is one short turn among many: a worker that an instance leaves idle serves the
// next instance. Call it before any subject is loaded.
void EconomiseOnWorkers();

}  // namespace setbve::inline isolation

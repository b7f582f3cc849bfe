#pragma once

#include "suts/isolation/worker.h"

namespace setbve {

// Gives the subject instances that each supervise a worker.
void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout);

}  // namespace setbve

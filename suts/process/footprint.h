// What this process's workers take in memory, and may take. Any thread may call these.
#pragma once

#include "suts/process/child.h"

namespace setbve::inline process {

// Call it once a worker has loaded its subject. Returns that worker's size.
uint64_t WeighWorker(const Child& worker);

// The largest size so far, or 0 if no worker was started.
uint64_t LargestWorker();

// What a worker may take beyond its size at the start. It only ever falls.
uint64_t WorkerGrowth();
void LimitWorkerGrowth(uint64_t bytes);

}  // namespace setbve::inline process

#pragma once

#include <memory>

#include "absl/functional/function_ref.h"
#include "engine/campaign/placement.h"

namespace setbve::inline campaign {

// Those within the process's affinity and cgroup, as oneTBB learns them from hwloc.
std::vector<NumaNode> UsableNodes();

// The kernel's number for the node of each island, or none if they are not placed.
std::vector<int> HomeNodes(size_t islands);

// A thread for each island, on that island's node. A worker that it starts stays there too. This is
// the one place that knows oneTBB.
class IslandThreads {
 public:
  explicit IslandThreads(size_t size);
  ~IslandThreads();

  // Runs task(0) to task(size - 1) side by side, one on the calling thread, and waits for all.
  // An exception comes out here.
  void RunEach(absl::FunctionRef<void(size_t)> task);

 private:
  struct Scheduler;
  std::unique_ptr<Scheduler> scheduler_;
};

}  // namespace setbve::inline campaign

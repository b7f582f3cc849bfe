#pragma once

#include "archive/grid/shard.h"
#include "islands/tally.h"

namespace setbve::inline campaign {

struct IslandStatus {
  uint64_t pairs = 0;  // Since this process started.
  double pairs_per_second = 0;
};

inline double UnixTime() {
  return Seconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

struct CheckpointStatus {
  double last = UnixTime();
  double seconds = 0;  // That they have taken in all, beside the search.
  uint64_t failures = 0;
  bool failing = false;
};

// A campaign at one moment.
struct Status {
  Counts counts;              // Over the whole run file.
  Counts counts_since_start;  // Of this process, and the other ranks of its job.
  Phase phase = Phase::kSampler;
  double share_done = 0;    // Of the budget.
  double seconds_left = 0;  // Infinite for an endless budget, estimated for one in pairs.
  double pairs_per_second = 0;
  std::vector<IslandStatus> islands;
  GridStats cells;
  uint64_t kinds = 0;

  std::array<uint64_t, kBatchSecondsBounds.size() + 1> batches{};
  double batch_seconds = 0;

  double last_discovery = 0;  // Seconds since 1970.
  CheckpointStatus checkpoints;
  uint64_t memory_limit = 0;
  bool at_memory_cap = false;
};

}  // namespace setbve::inline campaign

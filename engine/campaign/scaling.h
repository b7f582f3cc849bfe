// Throughput against thread count.
#pragma once

#include "engine/campaign/placement.h"
#include "engine/campaign/settings.h"
#include "suts/subject/sut.h"

namespace setbve::inline campaign {

struct ScalingPoint {
  size_t threads = 0;
  double pairs_per_second = 0;  // The median of the repeats.
  double speedup = 0;           // Over the first point.
  double efficiency = 0;        // The speed-up over the growth in threads.
  double spread = 0;            // The range of the repeats over their median.
  double lock_waits_per_million_pairs = 0;
  bool exceeds_cpus = false;
  std::string likely_limit;  // Empty unless the efficiency has fallen.
};

struct Scaling {
  uint64_t pairs = 0;  // In each run.
  size_t cpus = 0;
  size_t cores = 0;  // Hyperthreads of one core count once.
  std::vector<NumaNode> nodes;
  std::vector<ScalingPoint> points;
};

// Why a point is short of the ideal, as far as what was measured can tell.
std::string LikelyLimit(const Scaling& scaling, const ScalingPoint& point);

// 1, 2, 4, ... and `cpus` itself.
std::vector<size_t> DefaultThreadCounts(size_t cpus);

// Every run does equal work: the budget if it is in pairs, and otherwise as many pairs as the
// first count of threads does in that time.
Scaling MeasureScaling(const Subject& subject, const Scoring& scoring, SearchSettings settings,
                       std::span<const size_t> thread_counts, size_t repeats);

}  // namespace setbve::inline campaign

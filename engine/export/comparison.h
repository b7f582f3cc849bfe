// The paper's measures of runs against each other, and a scoreboard against the best known.
#pragma once

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "archive/records/record.h"

namespace setbve::inline exports {

// The PD in each occupied cell.
using CellScores = absl::flat_hash_map<Key, double>;

struct Standing {
  double rac = 0;     // The share of the top cells that the run occupies.
  double rpd = 0;     // Its mean PD over the best, in cells where it reaches the threshold.
  size_t unique = 0;  // Top cells that no other run occupies.
  std::vector<size_t> missed_by;  // For each run, the top cells of this one that it lacks.
};

struct Comparison {
  // The 0.99 quantile of the cells' best PDs between 0 and 1. Top cells reach it.
  double threshold = 1;
  size_t top_cells = 0;
  std::vector<Standing> runs;
};

Comparison Compare(std::span<const CellScores> runs);

struct Scoreboard {
  double covered = 0;  // The share of the listed cells with a PD above 0.
  double quality = 0;  // The mean of PD over the best known, at most 1.
  double matched = 0;  // The share that reach the best known.
};

Scoreboard ScoreAgainst(const CellScores& best, const CellScores& run);

}  // namespace setbve::inline exports

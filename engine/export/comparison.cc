#include "engine/export/comparison.h"

#include <algorithm>
#include <cmath>

namespace setbve::inline exports {
namespace {

// Between the two nearest values, as Julia and NumPy do.
double Quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   place - std::floor(place));
}

Standing StandingOf(const CellScores& run, std::span<const CellScores> runs, const CellScores& top,
                    double threshold) {
  Standing standing = {.missed_by = std::vector<size_t>(runs.size())};
  double occupied = 0;
  double reached = 0;
  for (const auto& [cell, best] : top) {
    const auto held = run.find(cell);
    if (held == run.end()) continue;
    ++occupied;
    if (held->second >= threshold) {
      standing.rpd += held->second / best;
      ++reached;
    }
    size_t lacking = 0;
    for (size_t other = 0; other < runs.size(); ++other) {
      if (runs[other].contains(cell)) continue;
      ++standing.missed_by[other];
      ++lacking;
    }
    if (lacking + 1 == runs.size()) ++standing.unique;
  }
  standing.rac = occupied / std::max(static_cast<double>(top.size()), 1.0);
  standing.rpd /= std::max(reached, 1.0);
  return standing;
}

}  // namespace

Comparison Compare(std::span<const CellScores> runs) {
  CellScores best;
  for (const CellScores& run : runs) {
    for (const auto& [cell, pd] : run) best[cell] = std::max(best[cell], pd);
  }
  std::vector<double> between;
  for (const auto& [cell, pd] : best) {
    if (pd > 0 && pd < 1) between.push_back(pd);
  }
  Comparison comparison;
  if (!between.empty()) comparison.threshold = Quantile(std::move(between), 0.99);
  absl::erase_if(best, [&](const auto& entry) { return entry.second < comparison.threshold; });
  comparison.top_cells = best.size();
  for (const CellScores& run : runs) {
    comparison.runs.push_back(StandingOf(run, runs, best, comparison.threshold));
  }
  return comparison;
}

Scoreboard ScoreAgainst(const CellScores& best, const CellScores& run) {
  Scoreboard sums;
  for (const auto& [cell, best_pd] : best) {
    const auto held = run.find(cell);
    if (held == run.end() || held->second <= 0) continue;
    ++sums.covered;
    sums.quality += std::min(1.0, held->second / best_pd);
    if (held->second >= best_pd * (1 - 1e-6)) ++sums.matched;
  }
  const double count = std::max(static_cast<double>(best.size()), 1.0);
  return {sums.covered / count, sums.quality / count, sums.matched / count};
}

}  // namespace setbve::inline exports

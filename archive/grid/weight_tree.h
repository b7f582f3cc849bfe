#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace setbve::inline grid {

// A summary of some weights.
struct Weights {
  // The total once `floor` is taken from each.
  double Above(double floor) const { return sum - floor * count; }

  void Add(const Weights& other) {
    sum += other.sum;
    count += other.count;
    least = other.least < least ? other.least : least;
  }

  double sum = 0;
  double count = 0;
  double least = std::numeric_limits<double>::infinity();
};

// Draws an index in proportion to its weight above a floor, in logarithmic time. Sums are rebuilt
// from their parts, because PDs span 38 orders of magnitude and differences would drift.
class WeightTree {
 public:
  // `index` is an old one, or the next.
  void Set(size_t index, double weight);

  Weights Total() const { return levels_.empty() ? Weights{} : levels_.back().front(); }

  // The index at `fraction`, in 0..1, of the total weight above `floor`. The tree is not empty.
  size_t Find(double fraction, double floor) const;

 private:
  static constexpr size_t kFanOut = 8;

  // Level 0 is the leaves.
  size_t Width(size_t level) const {
    return level == 0 ? leaves_.size() : levels_[level - 1].size();
  }
  Weights Node(size_t level, size_t i) const {
    return level == 0 ? Weights{leaves_[i], 1, leaves_[i]} : levels_[level - 1][i];
  }

  std::vector<double> leaves_;
  std::vector<std::vector<Weights>> levels_;  // The last holds the root alone.
};

}  // namespace setbve::inline grid

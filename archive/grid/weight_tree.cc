#include "archive/grid/weight_tree.h"

#include <algorithm>

namespace setbve::inline grid {

void WeightTree::Set(size_t index, double weight) {
  if (index == leaves_.size()) leaves_.emplace_back();
  leaves_[index] = weight;
  for (size_t level = 0; level == 0 || Width(level) > 1; ++level) {
    index /= kFanOut;
    Weights parent;
    const size_t end = std::min(Width(level), (index + 1) * kFanOut);
    for (size_t child = index * kFanOut; child < end; ++child) parent.Add(Node(level, child));
    if (level == levels_.size()) levels_.emplace_back();
    if (index == levels_[level].size()) levels_[level].emplace_back();
    levels_[level][index] = parent;
  }
}

size_t WeightTree::Find(double fraction, double floor) const {
  double remaining = fraction * Total().Above(floor);
  size_t index = 0;
  for (size_t level = levels_.size(); level-- > 0;) {
    index *= kFanOut;
    for (const size_t last = std::min(Width(level), index + kFanOut) - 1; index < last; ++index) {
      const double weight = Node(level, index).Above(floor);
      if (remaining < weight) break;
      remaining -= weight;
    }
  }
  return index;
}

}  // namespace setbve::inline grid

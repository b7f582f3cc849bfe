#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

namespace setbve::inline auto_strategy {

// How much of an island's effort goes to conditions: much at first, less as the run goes on, and
// hardly any once they have long told nothing new.
class WatchShare {
 public:
  // The island watches on behalf of this many.
  explicit WatchShare(double islands) : islands_(islands) {}

  bool IsDue() const { return credit_ >= 0; }

  // In seconds. `news` is a count that only rises.
  void Spend(double effort, bool on_conditions, uint64_t news) {
    total_ += effort;
    if (on_conditions) spent_ += effort;
    batches_since_news_ += static_cast<int>(on_conditions);
    if (std::exchange(news_, news) != news) {
      spent_by_last_news_ = spent_;
      batches_since_news_ = 0;
    }
    // Time alone does not show it: one batch may have waited long for a worker to start.
    const bool is_quiet =
        spent_ > 3 * spent_by_last_news_ + kPatience && batches_since_news_ > kPatienceInBatches;
    const double share = is_quiet ? kLeast : std::max(kFirst / (1 + total_ / kHalfLife), kLeast);
    credit_ += effort * (std::min(share * islands_, kMost) - (on_conditions ? 1 : 0));
  }

 private:
  static constexpr double kFirst = 0.6;
  static constexpr double kHalfLife = 0.5;
  static constexpr double kLeast = 0.01;
  static constexpr double kMost = 0.8;
  static constexpr double kPatience = 0.2;
  static constexpr uint64_t kPatienceInBatches = 128;

  double islands_;
  double credit_ = 0;
  double total_ = 0;
  double spent_ = 0;
  double spent_by_last_news_ = 0;
  uint64_t batches_since_news_ = 0;
  uint64_t news_ = 0;
};

}  // namespace setbve::inline auto_strategy

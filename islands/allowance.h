#pragma once

#include <algorithm>
#include <atomic>
#include <optional>

#include "archive/grid/arena.h"
#include "suts/subject/sut.h"

namespace setbve::inline islands {

// How much work the islands may do in one phase. Any thread may call any method.
class Allowance {
 public:
  Allowance(Deadline deadline, std::optional<uint64_t> pairs, size_t islands)
      : deadline_(deadline),
        counted_(pairs.has_value()),
        islands_(islands),
        left_(pairs.value_or(0)) {}

  const Deadline& deadline() const { return deadline_; }

  // Some pairs for the caller alone to do, or 0 when none is left. Shares shrink toward the end,
  // so that the islands seldom meet here and yet finish together.
  uint64_t Claim() {
    if (!counted_) return std::numeric_limits<uint64_t>::max();
    uint64_t left = left_.load();
    uint64_t share = 0;
    do {
      share = std::min(left, std::clamp<uint64_t>(left / (8 * islands_), 16, 1 << 18));
    } while (!left_.compare_exchange_weak(left, left - share));
    return share;
  }

 private:
  const Deadline deadline_;
  const bool counted_;
  const size_t islands_;
  alignas(kCacheLine) std::atomic<uint64_t> left_;
};

}  // namespace setbve::inline islands

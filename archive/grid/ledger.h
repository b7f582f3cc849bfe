// How much memory an archive has taken, against its limit. Any thread may call any method.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <limits>

#include "archive/records/record.h"

namespace setbve::inline grid {

inline constexpr size_t kCacheLine = 64;

class Ledger {
 public:
  static constexpr size_t kUnlimited = std::numeric_limits<size_t>::max();

  explicit Ledger(size_t limit) : limit_(limit) {}

  // Counts memory that is taken for good. False if `need` has had its share.
  bool Charge(size_t bytes, Need need) {
    constexpr std::array<size_t, 3> kPercentOfLimit = {80, 94, 100};
    const size_t share = limit_ / 100 * kPercentOfLimit[static_cast<int>(need)];
    for (size_t before = used(); before + bytes <= share;) {
      if (used_.compare_exchange_weak(before, before + bytes)) return true;
    }
    Refuse(need);
    return false;
  }

  // For memory that cannot be refused.
  void WriteOff(size_t bytes) { used_ += bytes; }

  void Refuse(Need need) {
    const int count = static_cast<int>(need) + 1;
    for (int known = 0; known < count && !needs_refused_.compare_exchange_weak(known, count);) {
    }
  }

  // Whether such a request has failed. Lets doomed offers stay away from the locks.
  bool Refuses(Need need) const {
    return static_cast<int>(need) < needs_refused_.load(std::memory_order_relaxed);
  }

  size_t used() const { return used_.load(std::memory_order_relaxed); }

 private:
  const size_t limit_;
  std::atomic<int> needs_refused_ = 0;
  alignas(kCacheLine) std::atomic<size_t> used_ = 0;
};

}  // namespace setbve::inline grid

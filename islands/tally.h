// An island's counters. The island alone writes them, and any thread may read.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>

#include "archive/grid/arena.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline islands {

// With one writer, adding needs no atomic instruction.
class Counter {
 public:
  void operator+=(uint64_t amount) { value_.store(**this + amount, std::memory_order_relaxed); }
  uint64_t operator*() const { return value_.load(std::memory_order_relaxed); }

 private:
  std::atomic<uint64_t> value_ = 0;
};

// The upper ends of the buckets for the time that a batch takes. One more bucket has the rest.
inline constexpr std::array kBatchSecondsBounds = {1e-5, 3e-5, 1e-4, 3e-4, 1e-3,
                                                   3e-3, 1e-2, 0.1,  1.0,  10.0};

struct alignas(kCacheLine) Tally {
  void TimeBatch(Clock::duration elapsed) {
    const double seconds = Seconds(elapsed).count();
    batches[std::ranges::lower_bound(kBatchSecondsBounds, seconds) - kBatchSecondsBounds.begin()] +=
        1;
    batch_nanoseconds += std::chrono::nanoseconds(elapsed).count();
  }

  Counts Read() const {
    Counts counts = {.calls = *calls,
                     .inserted = *inserted,
                     .improved = *improved,
                     .rejected = *rejected,
                     .no_room = *no_room};
    std::ranges::transform(pairs, counts.pairs.begin(), &Counter::operator*);
    std::ranges::transform(faults, counts.faults.begin(), &Counter::operator*);
    return counts;
  }

  std::array<Counter, kPhases.size()> pairs;
  Counter calls;
  Counter inserted;
  Counter improved;
  Counter rejected;
  Counter no_room;
  std::array<Counter, kFaultTypes.size()> faults;
  std::array<Counter, kBatchSecondsBounds.size() + 1> batches;
  Counter batch_nanoseconds;
};

}  // namespace setbve::inline islands

#pragma once

#include <atomic>
#include <chrono>

namespace setbve::inline base {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline Clock::time_point After(Seconds delay, Clock::time_point start = Clock::now()) {
  return start + std::chrono::duration_cast<Clock::duration>(delay);
}

// When to give up on the rest of a batch.
struct Deadline {
  bool Passed(Clock::time_point now = Clock::now()) const {
    return now >= time || (stop != nullptr && stop->load(std::memory_order_relaxed));
  }

  Clock::time_point time = Clock::time_point::max();
  const std::atomic<bool>* stop = nullptr;
};

}  // namespace setbve::inline base

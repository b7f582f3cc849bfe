#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>

namespace setbve::inline grid {

// A mutex that counts how often it was busy. It spins briefly, since it is held for microseconds,
// and then sleeps, since with more threads than cores the holder may not be running.
class StripeLock {
 public:
  void lock() {
    if (mutex_.try_lock()) return;
    waits_.fetch_add(1, std::memory_order_relaxed);
    for (int spin = 0; spin < kSpins; ++spin) {
      Pause();
      if (mutex_.try_lock()) return;
    }
    mutex_.lock();
  }
  void unlock() { mutex_.unlock(); }

  uint64_t waits() const { return waits_.load(std::memory_order_relaxed); }

 private:
  static constexpr int kSpins = 64;

  static void Pause() {
#if defined(__x86_64__)
    for (int i = 0; i < 4; ++i) __builtin_ia32_pause();
#endif
  }

  std::mutex mutex_;
  std::atomic<uint64_t> waits_ = 0;
};

}  // namespace setbve::inline grid

#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "suts/subject/sut.h"

namespace setbve::inline campaign {

// Runs `task`, which does not throw, on a thread of its own: first after `pause`, and then after
// each pause that it returns. Destruction waits for a run that has begun.
inline std::jthread Repeat(Seconds pause, std::function<Seconds()> task) {
  return std::jthread([pause, task = std::move(task)](const std::stop_token& stop) mutable {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!wake.wait_until(lock, stop, After(pause), [&] { return stop.stop_requested(); })) {
      pause = task();
    }
  });
}

inline std::jthread Every(Seconds interval, std::function<void()> task) {
  return Repeat(interval, [interval, task = std::move(task)] {
    task();
    return interval;
  });
}

}  // namespace setbve::inline campaign

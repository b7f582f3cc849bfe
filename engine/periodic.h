#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "suts/sut.h"

namespace setbve {

// Runs `task`, which does not throw, on a thread of its own, with `interval` between the end of
// one run and the start of the next. Destruction waits for a run that has begun.
inline std::jthread Every(Seconds interval, std::function<void()> task) {
  return std::jthread([interval, task = std::move(task)](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!wake.wait_until(lock, stop, After(interval), [&] { return stop.stop_requested(); })) {
      task();
    }
  });
}

}  // namespace setbve

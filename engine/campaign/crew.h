#pragma once

#include <memory>

#include "absl/functional/function_ref.h"

namespace setbve {

// A thread for each island. This is the one place that knows oneTBB.
class Crew {
 public:
  explicit Crew(size_t size);
  ~Crew();

  // Runs task(0) to task(size - 1) side by side, one on the calling thread, and waits for all.
  // An exception comes out here.
  void RunEach(absl::FunctionRef<void(size_t)> task);

 private:
  struct Scheduler;
  size_t size_;
  std::unique_ptr<Scheduler> scheduler_;
};

}  // namespace setbve

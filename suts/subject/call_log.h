// Calls that must not be forgotten, whichever part of the program made them and whether or not the
// archive kept them. Any thread may call it.
#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "suts/subject/outcome.h"
#include "suts/values/contents.h"

namespace setbve::inline subject {

class CallLog {
 public:
  struct Call {
    std::vector<Value> input;
    OwnedOutcome outcome;
    Pins pins = Pins(input);
  };

  // It keeps the first call of each kind, for a bounded number of kinds.
  void Add(uint64_t kind, Input input, const Outcome& outcome) {
    const std::lock_guard lock(mutex_);
    if (calls_.size() < kMostKinds && !calls_.contains(kind)) {
      calls_.emplace(kind, Call{{input.begin(), input.end()}, OwnedOutcome(outcome)});
    }
  }

  std::vector<Call> All() const {
    const std::lock_guard lock(mutex_);
    std::vector<Call> all;
    all.reserve(calls_.size());
    for (const auto& [kind, call] : calls_) all.push_back(call);
    return all;
  }

 private:
  static constexpr size_t kMostKinds = 64;

  mutable std::mutex mutex_;
  std::map<uint64_t, Call> calls_;
};

}  // namespace setbve::inline subject

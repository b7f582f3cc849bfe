#pragma once

#include "engine/diff/findings.h"
#include "suts/versions/versions.h"

namespace setbve::inline diff {

using Inputs = std::vector<std::vector<Value>>;

// As a Sut takes them.
std::vector<Value> InOneRow(std::span<const std::vector<Value>> inputs);

// Asks both versions, in workers of its own, and judges their answers.
class TrialRunner {
 public:
  explicit TrialRunner(const Subject& both);

  // What is not answered by the deadline counts as agreeing, and is not `IsAnswered`.
  std::vector<Trial> Try(const Inputs& inputs, const Deadline& deadline = {});

  // Calls each version with its own defaults, which Versions has.
  Trial TryDefaults();

  // Empty paths where nothing is watched.
  std::vector<Path> Watch(const Inputs& inputs, const Deadline& deadline = {});

  // The longer that either version takes to answer, not counting one that runs out of time.
  Seconds LongestAnswer(Input input);

  uint64_t calls() const { return calls_; }

 private:
  const Subject& both_;
  std::array<std::unique_ptr<Sut>, 2> suts_;
  std::unique_ptr<Sut> watcher_;
  uint64_t calls_ = 0;
};

}  // namespace setbve::inline diff

// The inputs that best pin down what a subject does.
#pragma once

#include "archive/kinds/ranking.h"
#include "archive/run_info.h"
#include "suts/languages/test_file.h"

namespace setbve {

inline constexpr size_t kDefaultTestInputs = 200;

PickedCall CallOf(const Pair& pair, size_t side);

// Refers to the run, which must not change meanwhile.
class Picks {
 public:
  Picks(const RunInfo& info, const Archive& archive, size_t most_inputs);

  // For a baseline: edges by kind, lower input first.
  std::vector<std::vector<OwnedPair>> Boundaries() const { return Edges(most_inputs_ / 2); }

  // For a test: distinct inputs, first at the boundaries and then those that add the most variety.
  std::vector<CallGroup> Calls() const;

 private:
  // First the pair that leads each kind, then in turns one for each further place where it occurs.
  std::vector<std::vector<OwnedPair>> Edges(size_t most) const;

  const RunInfo& info_;
  const Archive& archive_;
  size_t most_inputs_;
  std::vector<Kind> kinds_;
};

}  // namespace setbve

// The inputs that best pin down what a subject does.
#pragma once

#include "archive/kinds/ranking.h"
#include "archive/run_info.h"

namespace setbve {

inline constexpr size_t kDefaultTestInputs = 200;

// Edges for each of the ranked kinds, lower input first, `most` in all: first the pair that leads
// each kind, then in turns a pair for each further position at which it occurs.
std::vector<std::vector<OwnedPair>> PickBoundaries(const Archive& archive,
                                                   const Signature& signature, size_t most);

struct PickedCall {
  std::vector<Value> input;
  OwnedOutcome outcome;
  std::string skip_reason;  // Empty if a test can make this call.
};

PickedCall CallOf(const Pair& pair, size_t side);

struct CallGroup {
  std::string title;
  std::vector<PickedCall> calls;
};

// At most `most` distinct inputs: the boundaries by kind, and then those that add the most variety.
std::vector<CallGroup> PickCalls(const RunInfo& info, const Archive& archive, size_t most);

}  // namespace setbve

// Recognises a subject whose answer depends on the calls before it, as through a global counter.
#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline review {

// Two answers to one input.
struct ChangedAnswer {
  std::vector<Value> input;
  OwnedOutcome first;
  OwnedOutcome later;
};

// `sut` has given `answers` to `inputs`. Asks it the same again and again for a short while, and
// returns a change, if new workers show that the calls in between are its cause. A cache changes
// no answer, and chance or a clock does not repeat in a new worker.
std::optional<ChangedAnswer> FindEffectOfEarlierCalls(const Subject& subject, Sut& sut,
                                                      std::span<const Value> inputs,
                                                      std::span<const OwnedOutcome> answers);

}  // namespace setbve::inline review

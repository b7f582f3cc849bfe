// Detectors, each for one sign of a fault. They would rather miss one than accuse a sound edge.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/ranking/candidate.h"
#include "archive/ranking/judgement.h"

namespace setbve::inline ranking {

using Judgements = absl::flat_hash_map<const Candidate*, Judgement>;

// The first sign of a fault in each edge that has one, and kAfterEffect for what follows a fault.
Judgements FindSuspects(const Signature& signature, std::span<const Candidate> kinds,
                        std::span<const Candidate> traces);

// Whether people might pass these values: no float is huge, minute or NaN, and no integer reaches
// `largest`.
inline constexpr double kOrdinarySize = 1e15;
bool IsOrdinary(const Signature& signature, Input input, double largest = kOrdinarySize);

// Whether it is an error that runtimes raise at a slip, and authors seldom on purpose.
bool IsAccident(const Outcome& outcome);

// Such as "the call hangs".
const char* WhyFault(const Outcome& fault);

}  // namespace setbve::inline ranking

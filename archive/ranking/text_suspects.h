// The detectors for subjects that take texts or collections.
#pragma once

#include "archive/ranking/suspects.h"

namespace setbve::inline ranking {

using Accuser = absl::FunctionRef<void(const Candidate&, const Judgement&)>;

void FindTextSuspects(const Signature& signature, std::span<const Candidate> kinds,
                      std::span<const Candidate> traces, Accuser accuse);

}  // namespace setbve::inline ranking

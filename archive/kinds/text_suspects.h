// The detectors for subjects that take texts or collections.
#pragma once

#include "archive/kinds/suspects.h"

namespace setbve {

using Accuser = absl::FunctionRef<void(const Candidate&, const Judgement&)>;

void FindTextSuspects(const Signature& signature, std::span<const Candidate> kinds,
                      std::span<const Candidate> traces, Accuser accuse);

}  // namespace setbve

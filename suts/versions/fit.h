#pragma once

#include "suts/sut.h"

namespace setbve {

// The signatures with which it is worth loading two versions so that they take the same inputs,
// best first. A parameter that only one has stays at its default, and with `may_skip` so does one
// whose default has changed. Throws UsageError if the versions do not fit.
std::vector<Signature> CommonSignatures(const Subject& old, const Subject& fresh, bool may_skip);

// The values that both take, for signatures that were loaded from one of those.
Signature Overlap(const Signature& old, const Signature& fresh);

// Throws UsageError unless the subject's signature passes all that it needs, and no more.
void RequireCallable(const Subject& subject);

}  // namespace setbve

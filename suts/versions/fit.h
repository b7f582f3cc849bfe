#pragma once

#include "suts/sut.h"

namespace setbve {

// The signature with which two versions take the same inputs. A parameter that only one has stays
// at its default, and with `may_skip` so does one whose default has changed. Throws UsageError if
// the versions do not fit.
Signature CommonSignature(const Subject& old, const Subject& fresh, bool may_skip);

// Whether every value of each argument converts to the other signature's type.
bool CanConvert(const Signature& from, const Signature& to);

// The values that both take, for signatures that were loaded with that one.
Signature Overlap(const Signature& old, const Signature& fresh);

// Throws UsageError unless the subject's signature passes all that it needs, and no more.
void RequireCallable(const Subject& subject);

}  // namespace setbve

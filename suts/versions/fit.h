#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline versions {

// Which parameters are left at their defaults, so that each version uses its own.
enum class Skip {
  kNothing,
  kChangedDefaults,
  kUnknownDefaults,  // Those too whose value the source does not show.
};

// The signature with which two versions take the same inputs. A parameter that only one has stays
// at its default. Throws UsageError if the versions do not fit.
Signature CommonSignature(const Subject& old, const Subject& fresh, Skip skip);

// These take subjects that have been fitted to each other.
//
// Each one's input when it is called with no arguments, if both are known and they differ.
std::optional<std::array<std::vector<Value>, 2>> DifferingDefaults(const Subject& old,
                                                                   const Subject& fresh);
// Whether no argument is passed for a parameter whose default has gone, or may have changed.
bool LeavesDoubtfulDefaults(const Subject& old, const Subject& fresh);

// Whether every value of each argument converts to the other signature's type.
bool CanConvert(const Signature& from, const Signature& to);

// The values that both take, for signatures that were loaded with that one.
Signature Overlap(const Signature& old, const Signature& fresh);

// Throws UsageError unless the subject's signature passes all that it needs, and no more.
void RequireCallable(const Subject& subject);

}  // namespace setbve::inline versions

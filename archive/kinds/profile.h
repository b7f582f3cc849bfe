// A profile is a function's outcomes along one argument, with the others held still.
#pragma once

#include "archive/archive.h"

namespace setbve {

struct ProfilePoint {
  Value position = 0;
  OwnedOutcome outcome;
};

// Keeps both calls of an answered pair for the profiles that they lie on.
void KeepForProfiles(Archive& archive, const Pair& pair);

// The calls on record that differ from `input` at most in the argument `moving`, in its order.
std::vector<ProfilePoint> ProfileThrough(const Archive& archive, Input input, size_t moving);

}  // namespace setbve

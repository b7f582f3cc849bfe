// A profile is a function's outcomes along one argument, with the others held still.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/archive.h"

namespace setbve {

struct ProfilePoint {
  friend bool operator==(const ProfilePoint&, const ProfilePoint&) = default;

  Value position = 0;
  OwnedOutcome outcome;
};

// Keeps an answered call for the profiles that it lies on.
void KeepForProfiles(Archive& archive, Input input, const Outcome& outcome);

// The calls on record that differ from `input` at most in the argument `moving`, in its order.
std::vector<ProfilePoint> ProfileThrough(const Archive& archive, Input input, size_t moving);

// An edge's guards are the points of its profile that a test should hold with it, best first.
void KeepGuards(Archive& archive, const Pair& edge, std::span<const ProfilePoint> guards);
bool HasGuards(const Archive& archive, const Pair& edge);

// The input of a point on the profile through an edge.
std::vector<Value> InputAt(const Pair& edge, Value position);

// A copy of an archive's guards.
class Guards {
 public:
  explicit Guards(const Archive& archive);

  std::vector<ProfilePoint> Of(const Pair& edge) const;

 private:
  absl::flat_hash_map<Key, OwnedPair> calls_;
};

}  // namespace setbve

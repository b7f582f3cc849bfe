// A profile is a function's outcomes along one number in its input, with the rest held still.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/archive.h"

namespace setbve::inline edges {

struct ProfilePoint {
  friend bool operator==(const ProfilePoint&, const ProfilePoint&) = default;

  Value position = 0;
  OwnedOutcome outcome;
};

// The inputs of the profile through an edge. It refers to the signature that it was made for.
class ProfileLine {
 public:
  // Nothing unless the second input is one step above the first, in a number or in a length.
  // Choices have no order, and so no line.
  static std::optional<ProfileLine> Through(const Signature& signature, const Pair& edge);

  size_t arity() const { return input_.size(); }
  size_t moving() const { return track_.position; }  // The argument that holds the number.
  const Argument& range() const { return track_.range(); }
  bool is_length() const { return track_.axis.is_length(); }
  Value low() const { return track_.Read(input_); }  // Where the edge's first input lies.

  // The scale at which a program is likely to tell values near `position` apart.
  double SizeAt(Value position) const;

  std::vector<Value> InputAt(Value position) const { return track_.With(input_, position); }

  // Nothing if it is not on the line. The second form is for a value of the moving argument.
  std::optional<Value> PositionOf(Input input) const;
  std::optional<Value> PositionOf(Value value) const;

 private:
  ProfileLine(Track track, Input input)
      : track_(std::move(track)), input_(input.begin(), input.end()), pins_(input) {}

  Track track_;
  std::vector<Value> input_;
  Pins pins_;
};

// Keeps an answered call for the profiles that it lies on.
void KeepForProfiles(Archive& archive, Input input, const Outcome& outcome);

// One call for each type of fault, so that it can be told even if no edge beside it is found. Each
// stands on both sides of its pair.
void KeepFault(Archive& archive, Input input, const Outcome& outcome);
std::vector<OwnedPair> KeptFaults(const Archive& archive);

// The calls on record that lie on a line, in its order.
std::vector<ProfilePoint> ProfileAlong(const Archive& archive, const ProfileLine& line);

// An edge's guards are the points of its profile that a test should hold with it, best first.
void KeepGuards(Archive& archive, const Pair& edge, const ProfileLine& line,
                std::span<const ProfilePoint> guards);
bool HasGuards(const Archive& archive, const Pair& edge);

// A copy of an archive's guards.
class Guards {
 public:
  explicit Guards(const Archive& archive);

  std::vector<ProfilePoint> Of(const Signature& signature, const Pair& edge) const;

 private:
  absl::flat_hash_map<Key, OwnedPair> calls_;
};

}  // namespace setbve::inline edges

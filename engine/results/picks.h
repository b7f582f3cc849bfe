// The inputs that best pin down what a subject does.
#pragma once

#include "archive/edges/profile.h"
#include "archive/ranking/ranking.h"
#include "archive/run_info.h"
#include "suts/languages/test_file.h"

namespace setbve::inline results {

inline constexpr size_t kDefaultTestInputs = 200;

// An edge, lower input first, and its guards, if it has a ProfileLine.
struct GuardedEdge {
  std::vector<PickedCall> Calls(const Signature& signature) const;

  OwnedPair edge;
  std::vector<ProfilePoint> guards;
};

// The kinds that have edges, as many as could be pinned with so many inputs.
std::vector<Kind> KindsToPin(const Archive& archive, const Signature& signature,
                             size_t most_inputs);

std::string WhyNoTestCanHold(const Outcome& outcome);  // Empty if one can.

// What a test's varied inputs are chosen from: the simplest of each grid, in a fixed order.
std::vector<PickedCall> Pool(const Archive& archive, const Signature& signature);

// Refers to the run, which must not change meanwhile.
class Picks {
 public:
  Picks(const RunInfo& info, const Archive& archive, size_t most_inputs);

  // For a baseline: edges with up to the most inputs, and as many guards again.
  std::vector<GuardedEdge> Boundaries() const;

  // For a test: distinct inputs, first at the boundaries and then those that add the most variety.
  std::vector<CallGroup> Calls() const;

 private:
  using ByKind = std::vector<std::vector<GuardedEdge>>;

  // First the pair that leads each kind, then in turns one for each further place where it occurs.
  // Suspects and thresholds come before the other kinds, with their first few variants.
  ByKind Edges(size_t most) const;
  // In turns, to the leaders and then to the variants. Returns how many it has added.
  size_t AddGuards(ByKind& kinds, size_t most) const;

  const RunInfo& info_;
  const Archive& archive_;
  size_t most_inputs_;
  std::vector<Kind> kinds_;
  size_t listed_;  // How many of them are suspects or thresholds.
  Guards guards_;
};

}  // namespace setbve::inline results

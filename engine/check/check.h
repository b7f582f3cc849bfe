// Whether recorded boundaries still hold.
#pragma once

#include "engine/check/baseline.h"
#include "suts/subject/sut.h"

namespace setbve::inline check {

enum class Fate { kHolds, kChanged, kMoved, kVanished, kSkipped };
inline constexpr Names<Fate, 5> kFateNames = {"holds", "changed", "moved", "vanished", "skipped"};

// A guard whose outcome is not as recorded.
struct Drift {
  std::vector<Value> input;
  Steps distance = 0;  // From the boundary.
  OwnedOutcome was;
  OwnedOutcome now;
};

struct Finding {
  Fate fate = Fate::kHolds;
  OwnedPair was;
  OwnedPair now;         // At its new place if it moved, and otherwise at the old one.
  bool is_exact = true;  // Rounding blurs the place of a bend.
  std::vector<Drift> drifts;
  std::vector<ProfilePoint> guards;  // Along the line of `was`, as they are today.
};

// One for each boundary. Those that the subject's ranges exclude are skipped.
std::vector<Finding> CheckBoundaries(const BaselineFile& baseline, const Subject& subject);

// The baseline that accepts what was found.
BaselineFile Updated(BaselineFile baseline, std::span<const Finding> findings,
                     const Subject& subject);

}  // namespace setbve::inline check

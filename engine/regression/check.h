// Whether recorded boundaries still hold.
#pragma once

#include "engine/regression/baseline.h"
#include "suts/sut.h"

namespace setbve {

enum class Verdict { kHolds, kChanged, kMoved, kVanished, kSkipped };
inline constexpr Names<Verdict, 5> kVerdictNames = {"holds", "changed", "moved", "vanished",
                                                    "skipped"};

struct Finding {
  Verdict verdict = Verdict::kHolds;
  OwnedPair was;
  OwnedPair now;  // At its new place if it moved, and otherwise at the old one.
};

// One for each boundary. Those that the subject's ranges exclude are skipped.
std::vector<Finding> CheckBoundaries(const BaselineFile& baseline, const Subject& subject);

}  // namespace setbve

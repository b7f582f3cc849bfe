// How a budget is shared among the phases.
#pragma once

#include <cmath>

#include "archive/run_info.h"

namespace setbve::inline campaign {

struct Budget {
  enum class Unit { kSeconds, kPairs };

  bool InPairs() const { return unit == Unit::kPairs; }
  bool IsEndless() const { return std::isinf(amount); }

  // The same for equal budgets, however they were written.
  std::string Describe() const;

  Unit unit = Unit::kSeconds;
  double amount = 10;
};

// Shares by Phase, which add up to 1.
using PhaseSplit = std::array<double, 3>;

// Three percentages. Throws UsageError.
PhaseSplit ParseSplit(std::string_view text);

struct Stage {
  Phase phase;
  double end;  // In the budget's unit, from its start.
};

// The stage that is due once `spent` of the budget is gone, which is less than all of it. The
// phases run once each or, `in_rounds`, again and again in rounds of growing length.
Stage StageAt(double spent, const Budget& budget, const PhaseSplit& split, bool in_rounds);

}  // namespace setbve::inline campaign

#pragma once

#include "absl/functional/function_ref.h"
#include "engine/results/picks.h"

namespace setbve::inline check {

struct BendPlace {
  Value low = 0;  // The lower side of its edge. It is the old one if no move can be told.
  bool is_exact = true;
};

// If two straight lines met at a boundary, and two with the same slopes meet between its guards
// today, where that is. `today` gives an outcome along the line.
std::optional<BendPlace> FindBend(const ProfileLine& line, const GuardedEdge& was,
                                  absl::FunctionRef<OwnedOutcome(Value)> today);

}  // namespace setbve::inline check

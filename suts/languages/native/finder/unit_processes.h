// Reads each file in a process of its own, so that one which stalls or kills libclang costs no
// other.
#pragma once

#include <functional>

#include "suts/languages/native/finder/unit.h"

namespace setbve::native::finder {

struct UnitReading {
  bool has_ended = false;  // Otherwise the time ended first.
  std::string mishap;      // Why there is no unit, if there is none.
  Unit unit;
};

// Several at once, in their order, for at most `seconds`. `announce` hears several times a second
// of a path that is being read. The calling process must have no other thread, since it forks.
std::vector<UnitReading> ReadUnits(const std::vector<Request>& requests, double seconds,
                                   const std::function<void(const std::string&)>& announce);

}  // namespace setbve::native::finder

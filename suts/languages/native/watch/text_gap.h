#pragma once

#include <cmath>
#include <string_view>

namespace setbve::native {

// In how many places two texts differ, with the sign of their order. It is given their starts, and
// the difference of their whole lengths.
inline double TextGap(std::string_view left, std::string_view right, double longer_by) {
  double gap = std::abs(longer_by);
  for (size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    gap += left[i] == right[i] ? 0 : 1;
  }
  return left < right || (left == right && longer_by < 0) ? -gap : gap;
}

}  // namespace setbve::native

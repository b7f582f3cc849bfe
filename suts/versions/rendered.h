// Compares two results by the values that their texts stand for.
#pragma once

#include <string_view>

namespace setbve::inline versions {

struct Leniency {
  double tolerance = 0;  // The relative gap within which floats agree.
  // They come from two languages, so the names of containers and the spelling of words may differ.
  bool across_languages = false;
};

// NaN equals NaN, 1.0 equals 1, and what stands in braces has no order.
bool AreEqualValues(std::string_view a, std::string_view b, const Leniency& leniency);

}  // namespace setbve::inline versions

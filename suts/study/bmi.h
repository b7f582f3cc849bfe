#pragma once

#include <cmath>

#include "suts/study/writer.h"

namespace setbve::study {

inline Outcome Bmi(const Value* arguments, Writer& /*text*/) {
  static constexpr std::array<Outcome, 6> kOutcomes = {{
      {"Severely obese", Sort::kString},
      {"Obese", Sort::kString},
      {"Overweight", Sort::kString},
      {"Normal", Sort::kString},
      {"Underweight", Sort::kString},
      {R"(DomainError("Height or Weight cannot be negative.", ""))", Sort::kError},
  }};
  const Value height = arguments[0];
  const Value weight = arguments[1];
  const double metres = NearestDouble(height) / 100;
  const double tenths = std::nearbyint(NearestDouble(weight) / (metres * metres) * 10);
  int limits_above = 0;  // None is above NaN.
  for (const double limit : {185, 230, 250, 300}) limits_above += static_cast<int>(tenths < limit);
  return kOutcomes[std::max(limits_above, 5 * static_cast<int>((height | weight) < 0))];
}

}  // namespace setbve::study

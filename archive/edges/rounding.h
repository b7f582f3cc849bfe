// Telling a result's rounding from its behaviour.
#pragma once

#include <cstdint>

namespace setbve::inline edges {

// What the numbers seen so far say of how they were rounded.
class Rounding {
 public:
  // `precision` is the share of a number that floating-point arithmetic may get wrong.
  explicit Rounding(double precision) : precision_(precision) {}

  void See(double number);

  // The largest short decimal by whose multiples they all differ, such as 1, 0.05 or 100; or 0.
  double step() const { return static_cast<double>(step_) / scale_; }
  double noise() const { return precision_ * largest_; }
  // Rounding alone puts no number this far off the line between two others.
  double unit() const { return step() + noise(); }

 private:
  double precision_;
  double largest_ = 0;
  double scale_ = 1;   // A power of ten that makes them all whole.
  int64_t first_ = 0;  // This and `step_` are scaled.
  int64_t step_ = 0;
  bool empty_ = true;
  bool decimal_ = true;
};

// The decimal with the fewest digits within `radius` of `number`, since people choose round ones.
double Roundest(double number, double radius);

// Of the shortest decimal that reads back as `number`, without leading and trailing zeros.
int SignificantDigits(double number);

}  // namespace setbve::inline edges

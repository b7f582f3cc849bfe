#include "archive/edges/rounding.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace setbve::inline edges {
namespace {

constexpr double kFinestScale = 1e6;
constexpr double kLargestWhole = 1e14;  // Beyond this, a double has no digits to spare.

bool IsWhole(double number) {
  return std::abs(number - std::rint(number)) <= 2e-15 * std::abs(number);
}

}  // namespace

void Rounding::See(double number) {
  largest_ = std::max(largest_, std::abs(number));
  while (decimal_) {
    decimal_ = scale_ <= kFinestScale && largest_ * scale_ < kLargestWhole;
    if (decimal_ && IsWhole(number * scale_)) {
      const int64_t whole = std::llrint(number * scale_);
      if (empty_) first_ = whole;
      empty_ = false;
      step_ = std::gcd(step_, whole - first_);
      return;
    }
    scale_ *= 10;
    first_ *= 10;
    step_ *= 10;
  }
  step_ = 0;
}

double Roundest(double number, double radius) {
  if (!std::isfinite(number)) return number;
  if (std::abs(number) <= radius) return 0;
  const int top = static_cast<int>(std::floor(std::log10(std::abs(number))));
  for (int place = top; place > top - 16; --place) {
    // A negative power of ten is inexact, so fractions divide by its inverse.
    const double power = std::pow(10.0, std::abs(place));
    const double round =
        place < 0 ? std::round(number * power) / power : std::round(number / power) * power;
    if (std::abs(round - number) <= radius) return round;
  }
  return number;
}

int SignificantDigits(double number) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.begin(), text.end(), std::abs(number), std::chars_format::scientific).ptr;
  return std::max(static_cast<int>(std::find(text.begin(), end, 'e') - text.begin()) - 1, 1);
}

}  // namespace setbve::inline edges

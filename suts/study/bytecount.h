#pragma once

#include <cmath>

#include "suts/study/writer.h"

namespace setbve::study {

// Ten times `x`, rounded as printf's %.1f does: exactly, with ties to even. `x` is in 0.5..2^52.
inline uint64_t Tenths(double x) {
  const auto bits = std::bit_cast<uint64_t>(x);
  const uint64_t scaled = ((bits & ((uint64_t{1} << 52) - 1)) | uint64_t{1} << 52) * 10;
  const uint64_t shift = 1075 - (bits >> 52);
  return (scaled + (uint64_t{1} << (shift - 1)) - 1 + (scaled >> shift & 1)) >> shift;
}

inline constexpr std::array<double, 7> kUnits = {1, 1e3, 1e6, 1e9, 1e12, 1e15, 1e18};

// From here on, a number would print as 1000.0 of the unit.
inline Value RolloverOf(int exponent) {
  const auto threshold = static_cast<int64_t>(kUnits[exponent] * 999.95);
  return (threshold & 0xfff) == 0xd00 ? threshold - 52 : threshold;
}

inline Outcome Bytecount(const Value* arguments, Writer& text) {
  Value bytes = arguments[0];
  if (bytes < 1000) return text.Finish(Sort::kString, bytes, 'B');
  auto exponent = static_cast<int>(std::log(NearestDouble(bytes)) / std::log(1000.0));
  if (exponent < 6 && bytes >= RolloverOf(exponent)) ++exponent;
  if (exponent > 6) {
    return text.Finish(Sort::kError, "BoundsError(\"kMGTPE\", ", static_cast<uint16_t>(exponent),
                       ')');
  }
  const char prefix = "kMGTPE"[exponent - 1];
  if (exponent > 4) {
    bytes /= 1000;
    --exponent;
  }
  const uint64_t tenths =
      Tenths(static_cast<double>(static_cast<int64_t>(bytes)) / kUnits[exponent]);
  return text.Finish(Sort::kString, static_cast<uint16_t>(tenths / 10), '.',
                     static_cast<char>('0' + tenths % 10), ' ', prefix, 'B');
}

}  // namespace setbve::study

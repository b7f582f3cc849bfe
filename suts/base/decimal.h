#pragma once

#include <bit>
#include <cstring>
#include <string>

#include "suts/base/value.h"

namespace setbve::inline base {

// PrintDecimal may write this many bytes, whatever the number's length.
inline constexpr size_t kDecimalRoom = 48;

namespace decimal_internal {

static_assert(std::endian::native == std::endian::little);

// The eight digits of `x` < 10^8, split in all lanes of one register at once.
constexpr uint64_t EightDigits(uint64_t x) {
  const uint64_t fours = x / 10000 | (x % 10000) << 32;
  const uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
  const uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
  const uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
  return (tens | (twos - tens * 10) << 8) + 0x3030303030303030;
}

// Writes the last `count` of a block's eight digits; a count below 1 writes none.
inline char* PutBlock(char* out, uint64_t block, int count) {
  const int kept = count < 0 ? 0 : (count > 8 ? 8 : count);
  const uint64_t digits = EightDigits(block) >> ((64 - 8 * kept) & 63);
  std::memcpy(out, &digits, sizeof digits);
  return out + kept;
}

inline char* PutDigits(char* out, uint64_t x, int count) {
  constexpr uint64_t kBlock = 100'000'000;
  out = PutBlock(out, x / kBlock / kBlock, count - 16);
  out = PutBlock(out, x / kBlock % kBlock, count - 8);
  return PutBlock(out, x % kBlock, count);
}

}  // namespace decimal_internal

// Like std::to_chars, which mispredicts a branch on nearly every number of random length.
inline char* PrintDecimal(char* out, Value value) {
  using decimal_internal::PutDigits;
  *out = '-';
  out += static_cast<int>(value < 0);
  const Steps magnitude = Magnitude(value);
  const int count = DigitCount(magnitude);
  if (High(magnitude) == 0) return PutDigits(out, Low(magnitude), count);
  const uint64_t upper = Low(magnitude / kPowersOfTen[19]);
  out = PutDigits(out, upper, count - 19);
  return PutDigits(out, Low(magnitude) - upper * Low(kPowersOfTen[19]), 19);
}

inline char* PrintSmall(char* out, uint16_t value) {
  return decimal_internal::PutBlock(out, value, DigitCount(value));
}

inline std::string Decimal(Value value) {
  std::array<char, kDecimalRoom> text{};
  return {text.data(), PrintDecimal(text.data(), value)};
}

}  // namespace setbve::inline base

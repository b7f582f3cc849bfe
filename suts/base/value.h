// Every argument, whatever its type, is a position on an ordered line of integers.
// The signs and sizes of these values are random, so the arithmetic here avoids branches.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

namespace setbve::inline base {

using Value = __int128;
// A distance along the line. The widest needs all 128 bits.
using Steps = unsigned __int128;
// One value for each argument of a subject.
using Input = std::span<const Value>;

inline constexpr Value kMinValue = std::numeric_limits<Value>::min();
inline constexpr Value kMaxValue = std::numeric_limits<Value>::max();

// For inputs of one subject. They are too short to be worth a call of memcmp.
constexpr bool AreEqual(Input first, Input second) {
  Value differences = 0;
  for (size_t i = 0; i < first.size(); ++i) differences |= first[i] ^ second[i];
  return differences == 0;
}

// The argument in which two inputs differ, if they differ in just one.
constexpr std::optional<size_t> SoleDifference(Input first, Input second) {
  std::optional<size_t> moving;
  for (size_t i = 0; i < first.size(); ++i) {
    if (first[i] == second[i]) continue;
    if (moving) return std::nullopt;
    moving = i;
  }
  return moving;
}

constexpr uint64_t High(Steps x) { return static_cast<uint64_t>(x >> 64); }
constexpr uint64_t Low(Steps x) { return static_cast<uint64_t>(x); }
constexpr bool Fits64(Value x) { return x == static_cast<int64_t>(x); }

// All ones if a < b. GCC turns a plain comparison of 128 bits back into a branch.
constexpr uint64_t LessMask(Value a, Value b) {
  const uint64_t difference = High(static_cast<Steps>(a) - static_cast<Steps>(b));
  const uint64_t overflow = (High(a) ^ High(b)) & (High(a) ^ difference);
  return static_cast<int64_t>(difference ^ overflow) >> 63;
}

// `a` where the mask is all ones, and `b` where it is zero.
constexpr Value Select(uint64_t mask, Value a, Value b) {
  return b ^ ((a ^ b) & static_cast<int64_t>(mask));
}

constexpr Value Clamp(Value x, Value low, Value high) {
  return Select(LessMask(x, low), low, Select(LessMask(high, x), high, x));
}

constexpr Steps NegateIf(uint64_t mask, Steps x) {
  const Steps wide = Steps{mask} << 64 | mask;
  return (x ^ wide) - wide;
}

constexpr Steps Magnitude(Value x) { return NegateIf(LessMask(x, 0), x); }

constexpr Steps Gap(Value a, Value b) {
  return NegateIf(LessMask(a, b), static_cast<Steps>(a) - static_cast<Steps>(b));
}

// Wraps around, so the caller keeps the result on the line.
constexpr Value Move(Value from, Steps steps, bool down) {
  return static_cast<Value>(from + NegateIf(-uint64_t{down}, steps));
}

constexpr Value Midpoint(Value a, Value b) { return Move(a, Gap(a, b) / 2, b < a); }

// The point at `fraction` / 2^64 of the way from `a` to `b`, rounded.
constexpr Value Interpolate(Value a, Value b, uint64_t fraction) {
  const Steps gap = Gap(b, a);
  const Steps low_part = Steps{Low(gap)} * fraction + (uint64_t{1} << 63);
  return static_cast<Value>(a +
                            NegateIf(LessMask(b, a), Steps{High(gap)} * fraction + High(low_part)));
}

constexpr int BitLength(Steps x) {
  const int high = std::countl_zero(High(x));
  return 128 - high - (std::countl_zero(Low(x)) & -(high >> 6));
}

// As a cast, which before AVX-512 branches on the top bit.
constexpr double HalfToDouble(uint64_t x) {
  return static_cast<double>(static_cast<int64_t>(x >> 32)) * 0x1p32 +
         static_cast<double>(static_cast<int64_t>(x & 0xffffffff));
}

// Exact up to 2^53, and within one unit in the last place beyond.
constexpr double ToDouble(Steps x) { return HalfToDouble(High(x)) * 0x1p64 + HalfToDouble(Low(x)); }

// Rounds down. `x` is in 0..2^127.
constexpr Steps ToSteps(double x) {
  const auto high = static_cast<uint64_t>(x * 0x1p-64);
  return Steps{high} << 64 | static_cast<uint64_t>(x - static_cast<double>(high) * 0x1p64);
}

inline constexpr auto kPowersOfTen = [] {
  std::array<Steps, 39> powers{1};
  for (size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

constexpr int DigitCount(Steps x) {
  const int estimate = (BitLength(x | 1) * 1233) >> 12;  // 1233 / 4096 is just under log10(2).
  return estimate + static_cast<int>((x | 1) >= kPowersOfTen[estimate]);
}

// A minus sign counts.
constexpr int DecimalLength(Value x) { return DigitCount(Magnitude(x)) + static_cast<int>(x < 0); }

}  // namespace setbve::inline base

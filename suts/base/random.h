#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "suts/base/hash.h"
#include "suts/base/value.h"

namespace setbve::inline base {

// xoshiro256++. Unlike Abseil's and the standard distributions, a seed gives the same draws in
// every process and with every library.
class Random {
 public:
  explicit Random(uint64_t seed)
      : state_{HashOf(seed, 0), HashOf(seed, 1), HashOf(seed, 2), HashOf(seed, 3)} {}

  uint64_t Bits() {
    auto& [a, b, c, d] = state_;
    const uint64_t result = std::rotl(a + d, 23) + a;
    const uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  Steps WideBits() {
    const Steps high = Bits();
    return high << 64 | Bits();
  }

  bool Coin() { return (Bits() >> 63) != 0; }
  bool OneIn(uint64_t n) { return Below(n) == 0; }
  uint64_t Below(uint64_t bound) { return High(Steps{Bits()} * bound); }
  double Unit() { return static_cast<double>(static_cast<int64_t>(Bits() >> 11)) * 0x1p-53; }

  // Uniform in 0..limit, inclusive: the top half of the product of 128 bits and limit + 1.
  Steps UpTo(Steps limit) {
    const Steps bits = WideBits();
    const Steps count = limit + 1;
    if (count == 0) return bits;
    const Steps cross = Steps{High(bits)} * Low(count) + High(Steps{Low(bits)} * Low(count));
    const Steps carry = Steps{Low(bits)} * High(count) + Low(cross);
    return Steps{High(bits)} * High(count) + High(cross) + High(carry);
  }

  Value Between(Value low, Value high) { return Move(low, UpTo(Gap(low, high)), false); }

  // At least 1, with a bit length that is uniform in 1..bits.
  Steps Bituniform(int bits) {
    const Steps full = WideBits() | Steps{1} << 127;
    return full >> (127 - Below(bits));
  }

 private:
  std::array<uint64_t, 4> state_;
};

}  // namespace setbve::inline base

// Hashes that are the same in every process and release. Run files depend on them.
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstdint>
#include <string_view>

#include "suts/base/value.h"

namespace setbve::inline base {

// A bijection that spreads every bit over all 64 (SplitMix64's finaliser).
constexpr uint64_t Mix(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// The order of the parts matters.
template <typename... Parts>
constexpr uint64_t HashOf(Parts... parts) {
  uint64_t hash = 0;
  ((hash = Mix(hash + 0x9e3779b97f4a7c15 + static_cast<uint64_t>(parts))), ...);
  return hash;
}

inline uint64_t HashText(std::string_view text) { return XXH3_64bits(text.data(), text.size()); }

inline uint64_t HashInput(Input input) { return XXH3_64bits(input.data(), input.size_bytes()); }

}  // namespace setbve::inline base

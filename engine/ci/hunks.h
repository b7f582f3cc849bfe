// Where two sequences differ, as git finds it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace setbve::ci {

// The items that take each other's places, in the old sequence and in the new. They count from 0.
struct Hunk {
  std::array<size_t, 2> first{};
  std::array<size_t, 2> count{};
};

// The old sequence and the new, each as the hashes of its items.
using SequencePair = std::array<std::vector<uint64_t>, 2>;

// The hunks of each pair, in order. Throws UsageError.
std::vector<std::vector<Hunk>> HunksOf(std::span<const SequencePair> pairs);

}  // namespace setbve::ci

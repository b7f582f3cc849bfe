// The stretches along which a report draws a function. The review measures them.
#pragma once

#include "archive/kinds/ranking.h"

namespace setbve {

struct Sweep {
  friend bool operator==(const Sweep&, const Sweep&) = default;

  // The stops' edges, and enough points between and around them for a drawing, in order.
  std::vector<Value> Positions(const Signature& signature) const;

  std::vector<Value> input;  // For the arguments that are held still.
  size_t moving = 0;
  std::vector<Value> stops;  // The lower sides of this argument's edges at a like scale, in order.
};

// A few, so that each of the first thresholds and suspects lies on one.
std::vector<Sweep> SweepsOf(std::span<const Kind> kinds, const Signature& signature);

}  // namespace setbve

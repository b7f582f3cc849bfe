// The stretches along which a report draws a function. The review measures them.
#pragma once

#include "archive/edges/profile.h"
#include "archive/ranking/ranking.h"

namespace setbve::inline results {

struct Sweep {
  // The stops' edges, and enough points between and around them for a drawing, in order.
  std::vector<Value> Positions() const;

  ProfileLine line;
  std::vector<Value> stops;  // The lower sides of this number's edges at a like scale, in order.
};

// The number that moves, such as "order.weight" or "the length of tags".
std::string NameOfLine(const Signature& signature, const ProfileLine& line);

// A few, so that each of the first thresholds and suspects lies on one.
std::vector<Sweep> SweepsOf(std::span<const Kind> kinds, const Signature& signature);

}  // namespace setbve::inline results

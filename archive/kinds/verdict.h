#pragma once

#include <string>
#include <vector>

#include "archive/kinds/edge.h"

namespace setbve {

// Why an edge is listed, in the order of the list. docs/kinds.md has an example of each.
enum class Sign : uint8_t {
  // Suspects.
  kCrash,
  kUndefined,
  kAccidentalError,
  kRareError,
  kNonsense,
  kWrap,
  kLateCarry,
  kVanishing,
  kOvershoot,
  kOddStep,
  kNarrowWindow,
  // Thresholds.
  kOwnCondition,
  kCheck,
  kPlural,
  kWording,
  kBreak,
  kOtherError,
  kLibraryCondition,
  kSkip,
  kIdleCondition,
  kSwitch,
  // The rest.
  kNotation,
  kStair,
  kLength,
  kRepeat,
  kStep,
  kAfterEffect,
};

struct Verdict {
  Sign sign = Sign::kStep;
  std::string why;
  // Edges that share one of these are one kind. Without any, the edges of one sign are.
  std::vector<uint64_t> keys;
  bool is_second_best = false;  // Another edge of its kind shows it better, even if less simple.
};

// Shared by the edges at one value of one argument.
inline uint64_t PlaceOf(const Edge& edge) {
  return HashOf(edge.argument, Low(edge.position()), High(edge.position()));
}

}  // namespace setbve

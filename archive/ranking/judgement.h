#pragma once

#include <string>
#include <vector>

#include "archive/edges/edge.h"

namespace setbve::inline ranking {

// Why an edge is listed, in the order of the list. docs/kinds.md has an example of each.
enum class Sign : uint8_t {
  // Suspects.
  kCrash,
  kUndefined,
  kAccidentalError,
  kRareError,
  kStrayError,
  kRoundedUp,
  kNonsense,
  kHalfCharacter,
  kWrap,
  kLostSign,
  kMadeUpNumber,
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
  kForm,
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

struct Judgement {
  Sign sign = Sign::kStep;
  std::string why;
  // Edges that share one of these are one kind. Without any, the edges of one sign are.
  std::vector<uint64_t> keys;
  bool is_second_best = false;  // Another edge of its kind shows it better, even if less simple.
};

// Whether a bool or a choice changes, which has no order to have a threshold in.
inline bool IsSwitch(const Edge& edge) {
  return edge.range->type == Type::kBool || edge.range->type == Type::kChoice;
}

// Shared by the edges at one value of one number, or at one length.
inline uint64_t PlaceOf(const Edge& edge) {
  return HashOf(edge.line, Low(edge.position()), High(edge.position()));
}

}  // namespace setbve::inline ranking

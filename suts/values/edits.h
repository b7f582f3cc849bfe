// How far apart two values are, and what lies between them. For a number that is steps along its
// line. For a string or a list it is edits: an insertion, a deletion or a substitution, or a step
// of an element or of a run of digits.
#pragma once

#include "suts/values/axis.h"

namespace setbve::inline values {

// What is left of two rows of items without the start and the end that they share.
struct Difference {
  Difference(const Items& a, const Items& b);

  size_t start = 0;
  std::array<size_t, 2> lengths{};
};

// Past a few dozen edits it is just an upper bound.
double EditDistance(const Argument& argument, Value a, Value b);

inline bool AreAdjacent(const Argument& argument, Value a, Value b) {
  return IsStructured(argument.type) ? EditDistance(argument, a, b) == 1 : Gap(a, b) == 1;
}

// The argument in which two inputs differ, if they differ in just one, by one step.
inline std::optional<size_t> AdjacentIn(const Signature& signature, Input first, Input second) {
  const std::optional<size_t> moving = SoleDifference(first, second);
  return moving && AreAdjacent(signature[*moving], first[*moving], second[*moving]) ? moving
                                                                                    : std::nullopt;
}

// Whether `a` is the lower side of an edge: by the number that differs, or else the simpler.
bool IsLower(const Argument& argument, Value a, Value b);

// A value between two others, as Bisect gives for a number. It is `b` if there is none.
Value Halfway(const Argument& argument, Value a, Value b);

// Changes what two values share, in the same way in both, so that their difference stays.
void EditAround(const Argument& argument, Value& a, Value& b, bool simpler, Random& random);

// Where two texts hold whole numbers that are one apart, gives the greater the lesser's number
// with a long fraction. False if they hold none.
bool LookBetweenDigits(const Argument& argument, Value& a, Value& b, Random& random);

// The sort of edit between two structured values. Cells use these numbers.
enum class EditSort { kNone, kInsertion, kSubstitution, kSeveral };

}  // namespace setbve::inline values

// An edge is an adjacent pair whose outcomes differ. A kind is the argument that moves, with the
// shape below and the shape above.
#pragma once

#include "archive/kinds/shape.h"
#include "archive/pair.h"
#include "suts/base/hash.h"
#include "suts/values/signature.h"

namespace setbve {

// What changes across an edge.
enum class Change : uint8_t {
  kCoarse,
  kFine,
  kBreak,   // Only numbers, but a search has seen them jump or bend there.
  kDigits,  // Only numbers.
};

// It refers to the pair that it was made from.
struct Edge {
  // Nothing unless the pair is one. At a break, the two outcomes may happen to be equal.
  static std::optional<Edge> Of(const Signature& signature, const Pair& pair,
                                bool is_break = false);

  // Side 0 is below, side 1 above.
  Input input(size_t side) const { return pair.input(side ^ swapped); }
  const Outcome& outcome(size_t side) const { return pair.outcomes[side ^ swapped]; }
  Value position() const { return input(1)[argument]; }
  // The side nearer to zero.
  size_t inner() const { return position() > 0 ? 0 : 1; }

  uint64_t CoarseKind() const { return HashOf(argument, shapes[0].coarse, shapes[1].coarse); }
  uint64_t FineKind() const { return HashOf(argument, shapes[0].fine, shapes[1].fine); }
  uint64_t OutlineKind() const { return HashOf(argument, shapes[0].outline, shapes[1].outline); }
  // For a change of numbers alone: which of them rise and fall, and roughly how far.
  uint64_t NumericChange() const;

  // A number passes the limit of an integer type, and comes back from the other end.
  bool Wraps() const;
  // The full count of a unit, such as 60 or 1000, that a text reaches before it carries. Or zero.
  int LateCarry() const;

  double Complexity(const Signature& signature) const;

  Pair pair;
  size_t swapped = 0;
  size_t argument = 0;
  std::array<Shape, 2> shapes;
  Change change = Change::kDigits;
};

}  // namespace setbve

// An edge is an adjacent pair whose outcomes differ. A kind is the argument that moves, with the
// shape below and the shape above.
#pragma once

#include "archive/edges/shape.h"
#include "archive/records/pair.h"
#include "suts/base/hash.h"
#include "suts/values/leaves.h"

namespace setbve::inline edges {

// What changes across an edge.
enum class Change : uint8_t {
  kCoarse,
  kFine,
  kBreak,   // Only numbers, but a search has seen them jump or bend there.
  kDigits,  // Only numbers.
};

// How the inputs of an edge differ.
enum class Motion : uint8_t {
  kStep,      // In a number with a fixed place: an argument, or a field of one.
  kItemStep,  // In a number within a collection, or a run of digits.
  kEdit,      // Something is put in, taken out or replaced.
};

// It refers to the signature and the pair that it was made from.
struct Edge {
  // For inputs that are adjacent in `argument`. It does not look at the outcomes.
  static Edge Across(const Signature& signature, const Pair& pair, size_t argument);

  // Nothing unless the pair is one. At a break, the two outcomes may happen to be equal.
  static std::optional<Edge> Of(const Signature& signature, const Pair& pair,
                                bool is_break = false);

  // The same in two steps, for a caller that knows the shapes and in which argument the inputs are
  // adjacent. The first is quick. The second REQUIRES that the first is true.
  static bool MayBeOne(const Signature& signature, const Pair& pair, bool is_break = false) {
    return pair.IsAnswered() &&
           (pair.outcomes[0] != pair.outcomes[1] || is_break || HasSequence(signature));
  }
  static std::optional<Edge> Of(const Signature& signature, const Pair& pair, size_t argument,
                                const std::array<Shape, 2>& shapes, bool is_break = false);

  // Side 0 is below, side 1 above.
  Input input(size_t side) const { return pair.input(side ^ swapped); }
  const Outcome& outcome(size_t side) const { return pair.outcomes[side ^ swapped]; }
  Value position() const { return numbers[1]; }
  // How far from zero that lies, if it is an amount.
  double Size() const;
  // The side nearer to zero.
  size_t inner() const { return position() > 0 || IsMoment(range->type) ? 0 : 1; }
  // The side that has a result, if the other has a refusal.
  std::optional<size_t> Accepted() const;

  uint64_t CoarseKind() const { return HashOf(line, shapes[0].coarse, shapes[1].coarse); }
  uint64_t FineKind() const { return HashOf(line, shapes[0].fine, shapes[1].fine); }
  uint64_t OutlineKind() const { return HashOf(line, shapes[0].outline, shapes[1].outline); }
  // For a change of numbers alone: which of them rise and fall, and roughly how far.
  uint64_t NumericChange() const;

  // The height from which a number passes an integer type's limit, to come back from the other
  // end. Or zero.
  double WrapsAt() const;
  bool Wraps() const { return WrapsAt() != 0; }
  // The full count of a unit, such as 60 or 1000, that a text reaches before it carries. Or zero.
  int LateCarry() const;
  // One more digit after a fraction of nines brings on an error.
  bool FailsAfterNines(const Signature& signature) const;

  double Complexity(const Signature& signature) const;

  Pair pair;
  size_t swapped = 0;
  size_t argument = 0;
  Motion motion = Motion::kStep;
  // What moves: the number that steps, or for an edit the argument and its counts of items.
  const Argument* range = nullptr;
  std::array<Value, 2> numbers{};
  uint64_t line = 0;  // Names that. It is the same for all the items of a collection.
  std::array<Shape, 2> shapes;
  Change change = Change::kDigits;
};

}  // namespace setbve::inline edges

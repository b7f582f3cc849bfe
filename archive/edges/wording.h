// What an outcome says beyond repeating its input. Without this, each text or list that is echoed
// or transformed would be a behaviour of its own.
#pragma once

#include "archive/edges/shape.h"
#include "suts/values/leaves.h"

namespace setbve::inline edges {

// Neither order nor repetition counts, so a long result has the wording of a short one.
struct Wording {
  static constexpr uint64_t kNoContent = 0;

  // `given` are the texts in the input.
  Wording(const Outcome& outcome, const InputTexts& given);

  uint64_t Hash() const;

  // Distinct hashes: of its sort or its type of error, of the words and marks that the subject has
  // added, and kNoContent for an empty result.
  absl::InlinedVector<uint64_t, 16> pieces;
  bool has_words = false;  // Of the subject's own.
  bool has_content = false;
  bool has_negative = false;
  uint64_t lengths = 0;  // Of its first numbers.
};

Shape ShapeWithoutEcho(const Signature& signature, Input input, const Outcome& outcome);

// For any signature.
inline Shape ShapeOf(const Signature& signature, Input input, const Outcome& outcome) {
  return HasSequence(signature) && outcome.IsAnswered()
             ? ShapeWithoutEcho(signature, input, outcome)
             : ShapeOf(outcome);
}

}  // namespace setbve::inline edges

#pragma once

#include "archive/archive.h"
#include "suts/sut.h"

namespace setbve {

// What became of each pair of a batch.
struct Feedback {
  std::vector<Admission> admissions;
  std::vector<double> pds;  // Only for an emitter that does not offer its pairs.
};

// What an island lends to its emitters.
struct Habitat {
  const Signature& signature;
  Archive& archive;
  Random& random;
  size_t island;
  size_t islands;
  std::span<const Value> seeds;  // The user's inputs to start from, one after another.
};

// What an island is to do with a batch.
struct Handling {
  bool offers = true;  // Its pairs go to their cells. If not, Tell gets every PD.
  bool seeks_kinds =
      false;  // Every adjacent pair goes to the kinds, not only one that wins a cell.
  Urgency urgency = Urgency::kOrdinary;
};

// A source of pairs. It belongs to one island, which calls Ask and Tell in turn.
class Emitter {
 public:
  virtual ~Emitter() = default;

  // Writes the inputs of the batch's pairs. It may shrink the batch, but not to nothing.
  virtual void Ask(PairBatch& batch) = 0;

  // The same batch, evaluated. Some pairs may be unanswered.
  virtual void Tell(const PairBatch& /*batch*/, const Feedback& /*feedback*/) {}

  // For the batch just asked for.
  virtual Handling handling() const { return {}; }
};

}  // namespace setbve

#pragma once

#include "archive/archive.h"
#include "suts/signature.h"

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
};

// A source of pairs. It belongs to one island, which calls Ask and Tell in turn.
class Emitter {
 public:
  virtual ~Emitter() = default;

  // Writes the inputs of the batch's pairs. It may shrink the batch, but not to nothing.
  virtual void Ask(PairBatch& batch) = 0;

  // The same batch, evaluated. Some pairs may be unanswered.
  virtual void Tell(const PairBatch& /*batch*/, const Feedback& /*feedback*/) {}

  // Whether the batch just asked for goes to the archive. If not, Tell gets every PD.
  virtual bool Offers() const { return true; }
};

}  // namespace setbve

#pragma once

#include "islands/auto/cells/moves.h"
#include "islands/paper/sampler.h"
#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// Searches within a cell, and moves to the cells next to it. From each parent it makes a family: a
// few variants of each input, with every variant of one joined to every variant of the other.
class Refiner final : public Emitter {
 public:
  explicit Refiner(const IslandContext& context)
      : random_(context.random),
        moves_(context.signature, context.random),
        parents_(context, context.archive.cells()),
        first_parents_(context, Sampling::kCompatible),
        drawn_(context.signature.size()) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;

 private:
  void AddFamily(PairBatch& batch, std::span<Value> parent, Input donor, size_t variants);

  Random& random_;
  Moves moves_;
  Parents parents_;
  Sampler first_parents_;
  PairBatch drawn_;
  double win_rate_ = 1;  // A moving average.
  // Pairs that have just beaten their cell's, one after another. They are the next parents, since
  // the same step is likely to improve them and their neighbours further.
  std::vector<Value> improvers_;
};

}  // namespace setbve::inline auto_strategy

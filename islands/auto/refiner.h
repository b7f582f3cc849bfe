#pragma once

#include "islands/paper/sampler.h"
#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// Searches within a cell, and moves to the cells next to it. A cell fixes the lengths of the
// values, so its closest pair usually lies where two bands of lengths come nearest: 999 and 1000.
class Refiner final : public Emitter {
 public:
  explicit Refiner(const IslandContext& context)
      : context_(context),
        free_(FreeArguments(context.signature)),
        parents_(context, context.archive.cells()),
        first_parents_(context, Sampling::kCompatible) {}

  void Ask(PairBatch& batch) override;

 private:
  IslandContext context_;
  std::vector<size_t> free_;
  Parents parents_;
  Sampler first_parents_;
};

}  // namespace setbve::inline auto_strategy

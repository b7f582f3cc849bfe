#pragma once

#include "islands/paper/mutation.h"
#include "islands/paper/sampler.h"
#include "islands/parents.h"

namespace setbve::inline paper_strategies {

// The paper's Explorer: select a parent from the archive, and mutate it.
class Explorer final : public Emitter {
 public:
  Explorer(const IslandContext& context, Sampling sampling)
      : random_(context.random),
        parents_(context, context.archive.cells()),
        mutation_(context.signature),
        first_parents_(context, sampling) {}

  void Ask(PairBatch& batch) override {
    if (parents_.Draw(batch)) {
      mutation_.Apply(batch.values(), random_);
    } else {
      first_parents_.Ask(batch);
    }
  }

  void Tell(const PairBatch& /*batch*/, const Feedback& feedback) override {
    parents_.Reward(feedback.admissions);
  }

 private:
  Random& random_;
  Parents parents_;
  Mutation mutation_;
  Sampler first_parents_;
};

}  // namespace setbve::inline paper_strategies

#pragma once

#include "islands/paper/mutation.h"
#include "islands/paper/sampler.h"
#include "islands/parents.h"

namespace setbve {

// The paper's Explorer: select a parent from the archive, and mutate it.
class Explorer final : public Emitter {
 public:
  Explorer(const Habitat& habitat, Sampling sampling)
      : random_(habitat.random),
        parents_(habitat, habitat.archive.cells()),
        mutation_(habitat.signature),
        first_parents_(habitat, sampling) {}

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

}  // namespace setbve

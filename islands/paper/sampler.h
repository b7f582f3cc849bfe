#pragma once

#include "islands/emitter.h"
#include "suts/values/sampling.h"

namespace setbve::inline paper_strategies {

// The paper's Sampler: every value is drawn independently.
class Sampler final : public Emitter {
 public:
  Sampler(const IslandContext& context, Sampling sampling)
      : context_(context), sampling_(sampling) {}

  void Ask(PairBatch& batch) override {
    SampleInputs(context_.signature, sampling_, context_.random, batch.values());
  }

 private:
  IslandContext context_;
  Sampling sampling_;
};

}  // namespace setbve::inline paper_strategies

#pragma once

#include "islands/emitter.h"
#include "suts/values/sampling.h"

namespace setbve {

// The paper's Sampler: every value is drawn independently.
class Sampler final : public Emitter {
 public:
  Sampler(const Habitat& habitat, Sampling sampling) : habitat_(habitat), sampling_(sampling) {}

  void Ask(PairBatch& batch) override {
    SampleInputs(habitat_.signature, sampling_, habitat_.random, batch.values());
  }

 private:
  Habitat habitat_;
  Sampling sampling_;
};

}  // namespace setbve

#include "engine/strategy.h"

#include "islands/explorer.h"
#include "islands/sampler.h"

namespace setbve {

PhaseSplit DefaultSplit(Strategy strategy) {
  switch (strategy) {
    case Strategy::kS:
      return {1, 0, 0};
    case Strategy::kSe:
      return {0.1, 0.9, 0};
    case Strategy::kSt:
      return {0.9, 0, 0.1};
    case Strategy::kSet:
      break;
  }
  return {0.1, 0.8, 0.1};
}

std::unique_ptr<Emitter> MakeEmitter(Strategy /*strategy*/, Phase phase, Sampling sampling,
                                     const Habitat& habitat) {
  if (phase == Phase::kSampler) return std::make_unique<Sampler>(habitat, sampling);
  if (phase == Phase::kExplorer) return std::make_unique<Explorer>(habitat, sampling);
  return nullptr;
}

}  // namespace setbve

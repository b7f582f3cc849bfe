#include "engine/campaign/strategy.h"

#include "islands/auto/portfolio.h"
#include "islands/paper/baseline.h"

namespace setbve::inline campaign {

PhaseSplit DefaultSplit(Strategy strategy) {
  switch (strategy) {
    case Strategy::kAuto:
      return {0.04, 0.88, 0.08};
    case Strategy::kSe:
      return {0.1, 0.9, 0};
    case Strategy::kSt:
      return {0.9, 0, 0.1};
    case Strategy::kSet:
      return {0.1, 0.8, 0.1};
    default:
      return {1, 0, 0};
  }
}

PhaseEmitters MakeEmitters(Strategy strategy, Sampling sampling, const IslandContext& context) {
  const auto throughout = [](const std::shared_ptr<Emitter>& emitter) {
    return PhaseEmitters{emitter, emitter, emitter};
  };
  switch (strategy) {
    case Strategy::kAuto:
      return throughout(std::make_shared<Portfolio>(context, sampling));
    case Strategy::kBcs:
    case Strategy::kLns:
      return throughout(std::make_shared<Baseline>(context, sampling, strategy == Strategy::kBcs));
    default:
      return {std::make_shared<Sampler>(context, sampling),
              std::make_shared<Explorer>(context, sampling), nullptr};
  }
}

}  // namespace setbve::inline campaign

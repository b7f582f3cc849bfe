#pragma once

#include "engine/campaign/schedule.h"
#include "islands/emitter.h"
#include "suts/values/sampling.h"

namespace setbve::inline campaign {

enum class Strategy { kAuto, kS, kSe, kSt, kSet, kBcs, kLns };
inline constexpr Names<Strategy, 7> kStrategyNames = {"auto", "S", "SE", "ST", "SET", "bcs", "lns"};

PhaseSplit DefaultSplit(Strategy strategy);

// An island's emitter for each phase. Null stands for the paper's Tracer, whose tasks the islands
// share.
using PhaseEmitters = std::array<std::shared_ptr<Emitter>, kPhases.size()>;
PhaseEmitters MakeEmitters(Strategy strategy, Sampling sampling, const IslandContext& context);

}  // namespace setbve::inline campaign

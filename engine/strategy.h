#pragma once

#include "engine/schedule.h"
#include "islands/emitter.h"
#include "suts/sampling.h"

namespace setbve {

enum class Strategy { kS, kSe, kSt, kSet };
inline constexpr Names<Strategy, 4> kStrategyNames = {"S", "SE", "ST", "SET"};

PhaseSplit DefaultSplit(Strategy strategy);

// An island's emitter for one phase. Null stands for the paper's Tracer, whose tasks the islands
// share.
std::unique_ptr<Emitter> MakeEmitter(Strategy strategy, Phase phase, Sampling sampling,
                                     const Habitat& habitat);

}  // namespace setbve

#pragma once

#include "engine/diff/trial_runner.h"

namespace setbve::inline diff {

// Replays each in fresh workers, and gives a doubt to those that may be no doing of the change.
// After `limit` it only replays each once.
void Confirm(const Subject& both, std::span<Discrepancy> found, Seconds limit);

}  // namespace setbve::inline diff

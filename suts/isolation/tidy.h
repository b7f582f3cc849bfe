#pragma once

#include "suts/sut.h"

namespace setbve {

// Stores an answer of users' code as outcome `i`. Memory addresses are masked, since they differ
// from one process to the next. A text over the limit is cut, and ends in its full size.
void SetTidied(Outcomes& outcomes, size_t i, Outcome outcome, size_t full_size, Input input);

}  // namespace setbve

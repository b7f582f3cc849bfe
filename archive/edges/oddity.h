// Signs of a fault that show only beside the text that was given.
#pragma once

#include "archive/edges/shape.h"
#include "suts/values/leaves.h"

namespace setbve::inline edges {

Oddity OddityOf(const Outcome& outcome, const InputTexts& given);

// Whether the second input differs from the first by a digit that follows a fraction of nines.
bool DiffersAfterNines(const InputTexts& first, const InputTexts& second);

}  // namespace setbve::inline edges

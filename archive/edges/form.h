// The form of a text, for a subject that accepts some and refuses the rest.
#pragma once

#include "suts/subject/outcome.h"
#include "suts/values/leaves.h"

namespace setbve::inline edges {

// A trait is two sorts of token side by side, such as digits before a colon, or a sign at the
// start.
using Traits = absl::InlinedVector<uint16_t, 32>;
Traits TraitsOf(const InputTexts& texts);

// An error, or the way in which a parser or a validator says no: nothing, NaN or false.
bool IsRefusal(const Outcome& outcome);

}  // namespace setbve::inline edges

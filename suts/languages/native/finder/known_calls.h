#pragma once

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

// A JSON array with a string for each argument of a call, which holds its value as JSON, or nothing
// if it is no constant. Empty if none is.
std::string KnownCall(CXCursor call);

}  // namespace setbve::native::finder

// Why a function is left out. Any doubt is left to the shim, which knows what it can make.
#pragma once

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

// Why it is sure to be refused, or nothing.
std::string ReasonAgainst(CXCursor function);

// Why it is no part of its project's interface, or nothing.
std::string ReasonToOptIn(CXCursor function, bool is_in_header);

}  // namespace setbve::native::finder

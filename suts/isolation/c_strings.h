#pragma once

#include "suts/sut.h"

namespace setbve {

// A text with a zero byte is no C string, so that call is not made. This keeps a search from taking
// the refusal for one of the function's own outcomes.
void PassOverZeroBytes(Subject& subject);

}  // namespace setbve

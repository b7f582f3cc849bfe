#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline isolation {

// A text with a zero byte is no C string, so that call is not made. This keeps a search from taking
// the refusal for one of the function's own outcomes.
void PassOverZeroBytes(Subject& subject);

}  // namespace setbve::inline isolation

#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline versions {

// The subject with another signature of as many arguments. Each value is converted to the subject's
// own type, as a caller's compiler would: an int to a long or a double, an enum by its names.
Subject Adapted(const Subject& subject, const Signature& signature);

}  // namespace setbve::inline versions

#pragma once

#include "suts/sut.h"

namespace setbve::scan {

// Makes a few small calls. Says why the subject is not worth exploring, if it keeps trying side
// effects, hangs, or answers at random. One that does so only for some inputs has a boundary there.
std::optional<std::string> Triage(const Subject& subject);

}  // namespace setbve::scan

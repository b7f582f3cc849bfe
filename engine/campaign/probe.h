#pragma once

#include "suts/sut.h"

namespace setbve {

struct Probe {
  bool categorical = false;
  uint64_t calls = 0;
};

// A short look at users' code with a fixed seed, before the search. Warns if the subject answers
// an input in two ways, or if every call fails alike.
Probe ProbeSubject(const Subject& subject);

void WarnUnsteady(const Subject& subject, Input input, const Outcome& first, const Outcome& second);

}  // namespace setbve

#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline review {

struct Probe {
  bool categorical = false;
  uint64_t calls = 0;
};

// A short look at users' code with a fixed seed, before the search. Warns if the subject answers
// an input in two ways, or if every call fails alike. For two versions, `is_disagreement` tells
// which outcomes are the comparison's own, and so no sign of either.
Probe ProbeSubject(const Subject& subject, bool (*is_disagreement)(const Outcome&) = nullptr);

void WarnUnsteady(const Subject& subject, Input input, const Outcome& first, const Outcome& second);

}  // namespace setbve::inline review

#pragma once

#include "archive/archive.h"
#include "suts/subject/sut.h"

namespace setbve::inline review {

// Watches the edges that the outcomes alone have shown, simplest first, and notes for each which
// condition turns there, if any does. Does nothing for a subject that is not watched.
void ExplainKinds(const Subject& subject, Archive& archive, const Deadline& deadline);

}  // namespace setbve::inline review

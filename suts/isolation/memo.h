#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline isolation {

// For a search, remembers recent answers. A child keeps one input of its parent and a bisection
// one end of its interval, so this nearly halves the calls of a slow subject.
std::unique_ptr<Sut> WithMemo(std::unique_ptr<Sut> sut, size_t arity, Purpose purpose);

}  // namespace setbve::inline isolation

#pragma once

#include "archive/edges/profile.h"
#include "suts/subject/sut.h"

namespace setbve::inline check {

// Calls on both sides of an edge, at growing distances, that would notice if it moved or went.
// The most telling come first. None has crashed or hung.
std::vector<ProfilePoint> MeasureGuards(Sut& sut, const ProfileLine& line, const Pair& edge,
                                        const Deadline& deadline = {});

}  // namespace setbve::inline check

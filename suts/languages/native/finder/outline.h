// Outlines C and C++ files, as suts/languages/outline.h describes.
#pragma once

#include <ostream>
#include <span>

#include "suts/languages/native/finder/unit.h"

namespace setbve::native::finder {

// Prints a line of JSON for each file that is not `is_test`. A header may not stand alone, so it is
// read as the first of the sources that includes it sees it, and that may be any of them.
void PrintOutlines(std::span<const Request> requests, std::ostream& out);

}  // namespace setbve::native::finder

// The classes in a C++ result, whose private members a shim is to show.
#pragma once

#include <nlohmann/json.hpp>

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

// An array with the fields of an ExposedClass (see describe/description.h) for each class within
// `result`, apart from those of the system.
nlohmann::json ClassesWithin(CXType result);

}  // namespace setbve::native::finder

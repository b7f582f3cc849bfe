// The prototype of a C function, in the forms that libffi and a C++ shim need.
#pragma once

#include <nlohmann/json.hpp>

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

// The fields of CPrototype, in describe/description.h. REQUIRES: it is the type of a function.
nlohmann::json DescribePrototype(CXType function);

}  // namespace setbve::native::finder

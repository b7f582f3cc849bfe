// What a shim must be told of a file. describe/description.h reads the answer, and explains it.
#pragma once

#include <nlohmann/json.hpp>

#include "suts/languages/native/finder/unit.h"

namespace setbve::native::finder {

// It makes the most of a file that has errors.
nlohmann::json DescribeFile(Request request);

}  // namespace setbve::native::finder

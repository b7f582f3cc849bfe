#pragma once

#include "suts/values/signature.h"

namespace setbve {

inline constexpr size_t kMaxSeedFileBytes = 16 << 20;

// The inputs in a CSV file, one after another. A header that names every argument picks the
// columns; otherwise they come in order. Throws UsageError, naming a bad value's row and column.
std::vector<Value> ParseSeeds(std::string bytes, const Signature& signature);

}  // namespace setbve

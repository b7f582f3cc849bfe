#pragma once

#include "suts/values/signature.h"

namespace setbve::inline binding {

inline constexpr size_t kMaxSeedFileBytes = 16 << 20;

struct Seeds {
  std::vector<Value> values;         // One input after another.
  std::vector<std::string> skipped;  // Messages that name the bad rows.
};

// The inputs in a CSV file. A header that names the arguments picks their columns; otherwise they
// come in order. Throws UsageError if no row is good.
Seeds ParseSeeds(std::string bytes, const Signature& signature);

// Takes the median of the seeds as each argument's typical value. A structured one has no median.
void LearnTypicalValues(std::span<const Value> seeds, Signature& signature);

}  // namespace setbve::inline binding

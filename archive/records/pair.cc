#include "archive/records/pair.h"

#include <algorithm>
#include <tuple>

namespace setbve::inline records {

bool ComesBefore(const Pair& a, const Pair& b) {
  // Small values first, so that of two equal pairs the more readable one wins.
  const auto [mine, theirs] = std::ranges::mismatch(a.values, b.values);
  if (mine != a.values.end()) {
    return std::pair(Magnitude(*mine), *mine < 0) < std::pair(Magnitude(*theirs), *theirs < 0);
  }
  const auto answers = [](const Pair& pair) {
    const auto& [first, second] = pair.outcomes;
    return std::tie(first.text, first.sort, second.text, second.sort);
  };
  return answers(a) < answers(b);
}

}  // namespace setbve::inline records

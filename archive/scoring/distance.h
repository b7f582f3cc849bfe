#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "suts/base/names.h"
#include "suts/values/edits.h"

namespace setbve::inline scoring {

// Euclidean, in steps along each argument's line.
inline double InputDistance(Input a, Input b) {
  double squares = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    const double gap = ToDouble(Gap(a[i], b[i]));
    squares += gap * gap;
  }
  return std::sqrt(squares);
}

// The same, but in edits for a structured argument. The rows may hold several inputs.
inline double InputDistance(const Signature& signature, Input a, Input b) {
  double squares = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    const Argument& argument = signature[i % signature.size()];
    const double gap = IsStructured(argument.type) ? EditDistance(argument, a[i], b[i])
                                                   : ToDouble(Gap(a[i], b[i]));
    squares += gap * gap;
  }
  return std::sqrt(squares);
}

enum class Distance { kJaccard, kLength };
inline constexpr Names<Distance, 2> kDistanceNames = {"jaccard", "length"};

inline size_t LengthDistance(std::string_view a, std::string_view b) {
  return std::max(a.size(), b.size()) - std::min(a.size(), b.size());
}

// The Jaccard distance between two texts' sets of byte 2-grams, or of single bytes if either is
// shorter than 2. It keeps a table between calls, so each thread needs its own.
class Jaccard {
 public:
  double operator()(std::string_view a, std::string_view b);

 private:
  template <typename Gram>
  double Compare(std::string_view a, std::string_view b);

  // For each gram, the stamp of the last text that had it. Saves clearing between texts.
  std::vector<uint8_t> stamps_ = std::vector<uint8_t>(1 << 16);
  uint8_t last_stamp_ = 0;
};

}  // namespace setbve::inline scoring

#pragma once

#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline paper_strategies {

// The paper's mutation, which draws a pair's inputs together.
class Mutation {
 public:
  explicit Mutation(const Signature& signature);

  // For each pair, in place: one input moves part of the way to the other, and then one value
  // takes a random step no longer than the new distance.
  void Apply(std::span<Value> pairs, Random& random) const;

 private:
  Signature signature_;
  std::vector<size_t> free_;
};

}  // namespace setbve::inline paper_strategies

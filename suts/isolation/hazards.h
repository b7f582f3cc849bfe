#pragma once

#include <array>
#include <vector>

#include "suts/subject/sut.h"

namespace setbve::inline isolation {

// Learns where calls are slow, hang or crash. A region is one argument's sign and bit length.
class Hazards {
 public:
  explicit Hazards(const Signature& signature)
      : signature_(signature), regions_(signature.size()) {}

  void CountCalls(Input input, double calls);

  // Charges `seconds` to one region of the input: the one that has least often done well.
  void Blame(Input input, double seconds);

  // Whether a region of the input costs more than `seconds` a call. An untried region is taken to
  // be like the nearest tried one toward zero.
  bool Exceeds(Input input, double seconds) const;

 private:
  static constexpr int kZero = 128;

  struct Region {
    double calls = 0;
    double seconds = 0;
  };

  int RegionOf(size_t position, Value value) const;

  Signature signature_;
  std::vector<std::array<Region, 2 * kZero + 1>> regions_;
};

}  // namespace setbve::inline isolation

#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/kinds/shape.h"
#include "islands/emitter.h"

namespace setbve {

// The simplest input that an island has seen for each shape, up to a bound.
class Witnesses {
 public:
  explicit Witnesses(const Signature& signature) : signature_(signature) {}

  void Observe(Input input, const Shape& shape);

  // Favours the simple, the rare and the little used. There is at least one.
  Input Draw(Random& random);

  bool empty() const { return witnesses_.empty(); }

 private:
  struct Witness {
    std::vector<Value> input;
    uint64_t fine = 0;
    double complexity = 0;
    double crowd = 1;  // How many shapes of its coarse shape came before it, itself included.
    double uses = 0;
    Pins pins;
  };

  const Signature& signature_;
  std::vector<Witness> witnesses_;
  absl::flat_hash_map<uint64_t, size_t> by_fine_;
  absl::flat_hash_map<uint64_t, int> crowds_;
};

}  // namespace setbve

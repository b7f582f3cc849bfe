#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/edges/wording.h"
#include "islands/emitter.h"

namespace setbve::inline auto_strategy {

// The simplest input that an island has seen for each shape, up to a bound. For a subject of texts
// or collections, also for each trait of what it accepts and each way that a condition goes.
class Witnesses {
 public:
  explicit Witnesses(const Signature& signature)
      : signature_(signature), has_sequence_(HasSequence(signature)) {}

  // Says whether the shape is new.
  bool Observe(Input input, const Outcome& outcome, const Shape& shape);
  void Observe(Input input, const Path& path);

  // Favours the simple, the rare and the little used. There is at least one.
  Input Draw(Random& random);

  bool empty() const { return witnesses_.empty(); }

 private:
  struct Witness {
    std::vector<Value> input;
    uint64_t key = 0;
    double complexity = 0;
    double crowd = 1;  // How many shapes of its coarse shape came before it, itself included.
    double uses = 0;
    Pins pins;
  };

  // False if there is no witness for `key`.
  bool Improve(uint64_t key, Input input, double complexity);
  void KeepBeside(uint64_t key, Input input, double complexity, size_t& count);

  const Signature& signature_;
  bool has_sequence_;
  uint64_t accepted_ = 0;
  uint64_t refused_ = 0;
  size_t for_traits_ = 0;
  size_t for_ways_ = 0;
  std::vector<Witness> witnesses_;
  absl::flat_hash_map<uint64_t, size_t> by_key_;
  absl::flat_hash_map<uint64_t, int> crowds_;
};

}  // namespace setbve::inline auto_strategy

#pragma once

#include "islands/auto/shapes/bisections.h"
#include "islands/auto/shapes/lexicon.h"
#include "islands/auto/shapes/witnesses.h"
#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// Finds kinds. It changes one argument of a witness, often to a special value, and bisects
// wherever the shape changes.
class ShapeSearch final : public Emitter {
 public:
  explicit ShapeSearch(const IslandContext& context);

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override { return {.seeks_kinds = true, .urgency = urgency_}; }

  // Learns from another emitter's pair, and bisects it if its shapes differ.
  void Adopt(const Pair& pair, bool eager);

  // Whether the pair has a type of error that has not been asked about before.
  bool HasNewError(const Pair& pair);

  // Another value for the argument: a special one, a simpler one, a near one or any.
  Value Vary(const Argument& argument, Value value);

  Witnesses& witnesses() { return witnesses_; }
  size_t backlog() const { return bisections_.size(); }

 private:
  // The input with the greatest value so far of one part of the result.
  struct Peak {
    int value = -1;
    std::vector<Value> input;
    Pins pins;
  };

  void WriteProbe(std::span<Value> values);
  // With `has_edge`, the values start as those of an edge on record.
  void WriteStructuredProbe(std::span<Value> values, bool has_edge);
  Value Rework(size_t position, Value value);
  void Observe(Input input, const Outcome& outcome, const Shape& shape);
  bool ClimbPeak(std::span<Value> input);

  IslandContext context_;
  std::vector<size_t> free_;
  bool has_sequence_;
  Witnesses witnesses_;
  Lexicon lexicon_;
  Parents kinds_;
  Bisections bisections_;
  std::bitset<1021> error_types_;
  std::vector<Peak> peaks_;
  absl::flat_hash_map<uint64_t, size_t> peak_of_part_;
  Urgency urgency_ = Urgency::kOrdinary;
  std::vector<Shape> middles_;
  uint64_t probes_ = 0;
  uint64_t last_probes_ = 0;  // In the last batch of them.
  uint64_t steps_ = 0;        // Of bisection, since then.
  size_t next_seed_;
};

}  // namespace setbve::inline auto_strategy

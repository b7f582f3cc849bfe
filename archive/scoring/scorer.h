#pragma once

#include <functional>

#include "absl/functional/function_ref.h"
#include "archive/records/record.h"
#include "archive/scoring/descriptors.h"

namespace setbve::inline records {
class PairBatch;
}  // namespace setbve::inline records

namespace setbve::inline scoring {

// How pairs are placed and scored.
struct Scoring {
  Signature signature;
  Descriptors descriptors;
  Distance distance = Distance::kJaccard;
  // The library's users may replace either. Every island calls them, concurrently.
  std::function<uint64_t(const Pair&)> custom_cell = nullptr;
  std::function<double(const Outcome&, const Outcome&)> custom_distance = nullptr;
};

// What is cheap to know about a pair.
struct Placement {
  Key cell = 0;
  double input_distance = 0;
};

// What one point adds to the cell of each pair that it is in. For inputs of numbers alone.
struct PointFacts {
  LengthSums lengths;
  uint16_t text_length = 0;
  uint16_t is_error = 0;
  uint64_t class_hash = 0;
};

// The key that Scorer gives the cell with these coordinates.
Key KeyOfCell(const Descriptors& descriptors, absl::FunctionRef<int64_t(Descriptor)> coordinate);

// Each thread needs its own.
class Scorer {
 public:
  explicit Scorer(Scoring scoring);

  const Scoring& scoring() const { return scoring_; }

  Key CellOf(const Pair& pair) const;
  void Place(const PairBatch& batch, std::span<Placement> placements);

  // The program derivative: output distance over input distance.
  double Pd(const Pair& pair) {
    return Pd(pair, InputDistance(scoring_.signature, pair.input(0), pair.input(1)));
  }
  double Pd(const Pair& pair, double input_distance) {
    return Pd(pair.outcomes[0], pair.outcomes[1], input_distance);
  }
  double Pd(const Outcome& first, const Outcome& second, double input_distance);

  // No pair at this distance has a higher PD. Most pairs lose on this alone.
  double PdCeiling(double input_distance) const { return output_ceiling_ / input_distance; }

 private:
  Scoring scoring_;
  bool is_structured_;
  uint64_t coordinate_mask_ = 0;
  bool uses_oan_ = false;
  double output_ceiling_;
  Jaccard jaccard_;
  std::vector<PointFacts> facts_;
};

}  // namespace setbve::inline scoring

#pragma once

#include "archive/grid/leaders.h"
#include "islands/emitter.h"
#include "islands/paper/mutation.h"

namespace setbve::inline paper_strategies {

// The paper's Tracer on one candidate: pairs that spread along the boundary in a box around it.
// Islands work on neighbouring populations at once, so each has its own cache lines.
class alignas(kCacheLine) Population {
 public:
  static constexpr size_t kSize = 30;

  // `ranked` starts at the candidate. Its next few pairs set the size of the box.
  Population(const Signature& signature, std::span<const OwnedRecord> ranked, size_t replica);

  void Ask(PairBatch& batch, const Mutation& mutation, Random& random);
  void Tell(const PairBatch& batch, std::span<const double> pds, Random& random);

  uint64_t pairs_tried() const { return pairs_tried_; }
  const Signature& box() const { return box_; }

  // Each member has a key of its own, the same whenever this candidate is traced.
  std::span<const OwnedRecord> members() const { return members_; }

 private:
  Key key_;
  OwnedPair centre_;
  Signature box_;  // The range of each of the 2n values.
  double diagonal_;
  std::vector<OwnedRecord> members_;
  std::array<uint8_t, kSize> parents_{};  // Of the batch in flight.
  uint64_t pairs_tried_ = 0;
};

// Enough leaders of each group to choose the candidates and size their boxes.
inline constexpr size_t kTracerCandidates = 100;
inline constexpr size_t kTracerLeaders = kTracerCandidates + Population::kSize;

// One population for each candidate, or as many more as it takes to have one for each island.
std::vector<Population> FoundPopulations(const Signature& signature, const Leaders& leaders,
                                         size_t islands);

}  // namespace setbve::inline paper_strategies

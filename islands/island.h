// One thread's share of the search. It shares nothing with other islands but the archive.
//
// One thread uses it at a time, though any may read its tally.
#pragma once

#include "islands/allowance.h"
#include "islands/judge.h"

namespace setbve::inline islands {

struct IslandSetup {
  const Subject& subject;
  const Scoring& scoring;
  Archive& archive;
  size_t islands;
  uint64_t seed;
  bool repeatable;  // The clock must not decide which pairs are made.
  std::span<const Value> seeds;
};

class Island {
 public:
  Island(const IslandSetup& setup, size_t index);

  // Round the loop until the allowance is spent: emitter, subject, score, archive, feedback.
  void Work(Emitter& emitter, Phase phase, Allowance& allowance);

  // Lets the review take over the watcher's process, where workers are passed on.
  void ReleaseWatcher() { watcher_.reset(); }

  void KeepTrace(const Record& trace) { judge_.KeepTrace(trace); }

  const IslandContext& context() const { return context_; }
  const Tally& tally() const { return tally_; }

 private:
  // Returns how many pairs were answered.
  size_t Evaluate(const Terms& terms);
  void Watch(Terms terms);
  Purpose purpose() const { return repeatable_ ? Purpose::kRepeatableSearch : Purpose::kSearch; }
  void Pace(Clock::duration elapsed);

  Tally tally_;
  const Subject& subject_;
  const bool repeatable_;
  Nursery nursery_;
  Random random_;
  ShapeTable shapes_;
  IslandContext context_;
  std::unique_ptr<Sut> sut_;
  std::unique_ptr<Sut> watcher_;
  bool has_watched_ = false;
  Judge judge_;
  PairBatch batch_;
  Feedback feedback_;
  uint64_t pairs_asked_ = 0;
  size_t batch_size_ = 1;
};

}  // namespace setbve::inline islands

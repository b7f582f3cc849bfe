#pragma once

#include "suts/isolation/hazards.h"

namespace setbve::inline isolation {

// Keeps slow calls, hangs and crashes to about a third of an island's time.
//
// The island earns credit as time passes, and pays for such calls with it. Without credit, inputs
// that look costly are skipped. A call that takes far longer than usual is abandoned, unless there
// is credit to wait for the full limit. For a repeatable search, calls stand in for the clock.
class Rationing {
 public:
  Rationing(const Signature& signature, Purpose purpose, Seconds timeout)
      : hazards_(signature), purpose_(purpose), timeout_(timeout) {}

  void StartBatch(Urgency urgency);
  bool AdmitsAll() const { return purpose_ == Purpose::kAnswers || !has_charged_ || HasCredit(); }
  bool Admits(Input input);

  Seconds UsualCall() const { return Seconds(usual_call_); }

  // Asked once, when a call has outlasted `Patience`.
  Seconds Patience() const;
  bool WaitsInFull();

  void OnAnswered(Input input) {
    // After many answers, a sample of them tells as much about where calls go well.
    const bool samples = purpose_ == Purpose::kSearch && ++answers_ > kAnswersBeforeSampling;
    if (!samples || answers_ % kSampledOneIn == 0) CountAnswer(input, samples ? kSampledOneIn : 1);
  }
  void OnExchange(size_t answers, Seconds elapsed);
  // The input was in flight through `elapsed`, found by sampling.
  void OnBusy(Input input, Seconds elapsed);
  // The input cost its worker, by a crash or by being given up after a `hang`.
  void OnLoss(Input input, bool hang);
  void OnStart(Seconds elapsed) { restart_ = elapsed.count(); }

 private:
  static constexpr uint64_t kAnswersBeforeSampling = 1 << 17;
  static constexpr uint64_t kSampledOneIn = 13;  // A prime keeps no time with a batch's pattern.

  void CountAnswer(Input input, double calls);
  bool HasCredit() const;
  void Claim();
  double Costly() const;
  void Charge(double seconds);

  Hazards hazards_;
  Purpose purpose_;
  Seconds timeout_;
  Urgency urgency_ = Urgency::kOrdinary;
  Clock::time_point born_ = Clock::now();
  Clock::time_point last_paid_ = born_;
  double credit_ = 0.5;  // In seconds, as are the rest.
  double restart_ = 0;
  double usual_call_ = 0;  // A geometric mean, which a few slow calls hardly move.
  uint64_t answers_ = 0;
  bool has_charged_ = false;
  int abandoned_ = 0;  // Since the last call that got the full limit.
  // Credit is kept for the most urgent batches that have lately had use for it.
  Urgency claimant_ = Urgency::kOrdinary;
  Clock::time_point claim_ends_;
};

}  // namespace setbve::inline isolation

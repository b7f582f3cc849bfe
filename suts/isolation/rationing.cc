#include "suts/isolation/rationing.h"

#include <cmath>
#include <utility>

namespace setbve::inline isolation {
namespace {

constexpr double kShare = 1.0 / 3;
constexpr double kMostCredit = 2;
constexpr Seconds kClaim{0.1};
constexpr double kTimesUsual = 30;

// What a repeatable search takes things to last.
constexpr double kNominalCall = 1e-5;
constexpr double kNominalSkip = 1e-6;
constexpr double kNominalRestart = 1e-2;

}  // namespace

void Rationing::StartBatch(Urgency urgency) {
  urgency_ = urgency;
  const Clock::time_point now = Clock::now();
  if (purpose_ == Purpose::kSearch) {
    credit_ += kShare * Seconds(now - std::exchange(last_paid_, now)).count();
  }
  credit_ = std::min(credit_, kMostCredit);
  if (now > claim_ends_) claimant_ = Urgency::kOrdinary;
}

bool Rationing::HasCredit() const { return urgency_ >= claimant_ && credit_ > 0; }

void Rationing::Claim() {
  if (purpose_ != Purpose::kSearch || urgency_ < claimant_) return;
  claimant_ = urgency_;
  claim_ends_ = After(kClaim);
}

double Rationing::Costly() const {
  return kTimesUsual *
         (purpose_ == Purpose::kSearch ? std::max(usual_call_, kNominalCall) : kNominalCall);
}

bool Rationing::Admits(Input input) {
  if (AdmitsAll()) return true;
  if (urgency_ != Urgency::kConfirming && !hazards_.Exceeds(input, Costly())) return true;
  if (purpose_ == Purpose::kRepeatableSearch) credit_ += kShare * kNominalSkip;
  Claim();
  return false;
}

Seconds Rationing::Patience() const {
  if (purpose_ != Purpose::kSearch) return timeout_;
  if (usual_call_ == 0) return Seconds(std::ldexp(0.1, abandoned_));
  return Seconds(std::max(0.02, Costly()));
}

bool Rationing::WaitsInFull() {
  // An ordinary call gets it now and then, unless the limit would swallow a short run.
  const bool affordable = abandoned_ >= 3 && HasCredit() &&
                          timeout_ <= std::max<Seconds>(Seconds(1), Clock::now() - born_);
  const bool waits =
      urgency_ == Urgency::kConfirming || (urgency_ == Urgency::kOrdinary && affordable);
  abandoned_ = waits ? 0 : abandoned_ + 1;
  if (waits) claimant_ = Urgency::kOrdinary;
  return waits;
}

void Rationing::CountAnswer(Input input, double calls) {
  hazards_.CountCalls(input, calls);
  if (purpose_ == Purpose::kRepeatableSearch) credit_ += kShare * kNominalCall;
}

void Rationing::OnExchange(size_t answers, Seconds elapsed) {
  if (answers == 0) return;
  const auto count = static_cast<double>(answers);
  const double each = elapsed.count() / count;
  usual_call_ =
      usual_call_ == 0 ? each : usual_call_ * std::pow(each / usual_call_, count / (count + 100));
}

void Rationing::OnBusy(Input input, Seconds elapsed) {
  // Every call of a slow subject is found in flight. Only the unusual ones are paid for.
  if (purpose_ != Purpose::kSearch || usual_call_ == 0) return;
  hazards_.Blame(input, elapsed.count());
  if (hazards_.Exceeds(input, Costly())) Charge(elapsed.count());
}

void Rationing::OnLoss(Input input, bool hang) {
  const double nominal = hang ? timeout_.count() : kNominalRestart;
  const double seconds = purpose_ == Purpose::kSearch ? restart_ : nominal;
  hazards_.Blame(input, seconds);
  hazards_.CountCalls(input, 1);
  Charge(seconds);
  if (urgency_ == Urgency::kClosingIn) Claim();
}

void Rationing::Charge(double seconds) {
  credit_ -= seconds;
  has_charged_ = true;
}

}  // namespace setbve::inline isolation

#include "islands/island.h"

#include "suts/base/console.h"

namespace setbve::inline islands {
namespace {

// Built-in subjects are fastest while a batch fits the first-level cache. Others may pay for a
// round trip to another process.
constexpr size_t kBuiltInBatch = 256;
constexpr size_t kLargestBatch = 2048;
constexpr std::chrono::milliseconds kBatchTime{2};
constexpr std::chrono::seconds kWatcherGrace{2};

// What a repeatable search takes a pair to cost, in seconds.
constexpr double kNominalPair = 5e-6;
constexpr double kNominalWatchedPair = 2e-5;

}  // namespace

Island::Island(const IslandSetup& setup, size_t index)
    : subject_(setup.subject),
      repeatable_(setup.repeatable),
      random_(HashOf(setup.seed, index)),
      shapes_(setup.scoring.signature),
      context_{setup.scoring.signature,
               setup.archive,
               random_,
               shapes_,
               index,
               setup.islands,
               setup.seeds,
               setup.subject.watched ? &*setup.subject.watched : nullptr},
      judge_(setup.scoring, setup.archive, shapes_, tally_),
      batch_(setup.scoring.signature.size()) {}

void Island::Work(Emitter& emitter, Phase phase, Allowance& allowance) {
  const Nursery::Scope scope(nursery_);
  if (!sut_) sut_ = subject_.instantiate(purpose());
  emitter.Enter(phase);
  uint64_t claimed = 0;
  for (Clock::time_point now = Clock::now(); !allowance.deadline().Passed(now);) {
    if (claimed == 0) claimed = allowance.Claim();
    if (claimed == 0) return;
    batch_.Resize(std::min<uint64_t>(batch_size_, claimed));
    nursery_.Sweep();
    emitter.Ask(batch_);
    assert(batch_.size() > 0 && batch_.size() <= claimed);
    Revive(context_.signature, batch_.values());
    const Handling handling = emitter.handling();
    const Terms terms = {allowance.deadline(), handling.urgency};
    const bool starts_watcher = handling.watches && !has_watched_;
    if (handling.watches) {
      Watch(terms);
    } else {
      const size_t answered = feedback_.answered = Evaluate(terms);
      if (handling.offers) {
        judge_.Offer(batch_, handling, feedback_);
      } else {
        judge_.ScoreOnly(batch_, feedback_);
      }
      claimed -= answered;
      tally_.pairs[static_cast<size_t>(phase)] += answered;
    }
    emitter.Tell(batch_, feedback_);
    const Clock::time_point start = std::exchange(now, Clock::now());
    tally_.TimeBatch(now - start);
    const double nominal = static_cast<double>(batch_.size()) *
                           (handling.watches ? kNominalWatchedPair : kNominalPair);
    emitter.Charge(repeatable_ || starts_watcher ? nominal : Seconds(now - start).count());
    if (!handling.watches) Pace(now - start);
  }
}

size_t Island::Evaluate(const Terms& terms) {
  tally_.calls += batch_.Evaluate([&](std::span<const Value> inputs, Outcomes& outcomes) {
    return sut_->Evaluate(inputs, outcomes, terms);
  });
  if (subject_.built_in) return batch_.size();
  const FaultCounts faults = sut_->faults();
  for (size_t i = 0; i < faults.size(); ++i) tally_.faults[i] += faults[i] - *tally_.faults[i];
  size_t answered = 0;
  for (size_t i = 0; i < batch_.size(); ++i) {
    answered += static_cast<size_t>(batch_.IsAnswered(i));
  }
  return answered;
}

void Island::Watch(Terms terms) {
  // A watcher is slow to start, and the end of each short phase would make it start over.
  if (terms.deadline.time != Clock::time_point::max()) terms.deadline.time += kWatcherGrace;
  batch_.outcomes().Reset(2 * batch_.size());
  try {
    if (!std::exchange(has_watched_, true)) watcher_ = context_.watched->instantiate(purpose());
    if (watcher_) watcher_->Evaluate(batch_.values(), batch_.outcomes(), terms);
  } catch (const std::exception& error) {
    batch_.outcomes().Reset(2 * batch_.size());
    watcher_.reset();
    Warn(std::string("conditions are no longer watched, since ") + error.what());
  }
}

// A batch is small beside the work done so far, so that feedback comes early, and short, so that
// a slow subject cannot overrun a phase.
void Island::Pace(Clock::duration elapsed) {
  pairs_asked_ += batch_.size();
  size_t size = 2 * batch_size_;
  if (!repeatable_ && elapsed > kBatchTime) size = batch_size_ - batch_size_ / 4 - 1;
  const size_t largest = subject_.built_in ? kBuiltInBatch : kLargestBatch;
  batch_size_ = std::clamp<size_t>(size, 1, std::min(largest, 4 + pairs_asked_ / 64));
}

}  // namespace setbve::inline islands

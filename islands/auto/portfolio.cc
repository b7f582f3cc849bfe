#include "islands/auto/portfolio.h"

#include <cmath>

namespace setbve::inline auto_strategy {
namespace {

// The kinds' share halves after this many pairs on all islands together, and falls to the floor.
constexpr double kKindsFirst = 8e5;
constexpr double kKindsFloor = 0.02;
constexpr double kMemory = 2e5;  // In pairs.
constexpr double kLeastYield = 1e-4;
// The Stepper edits a text far more cheaply than the others do. For other types it gets its turns
// once the Refiner's yield has fallen to about this, since new inputs are then all that can help.
constexpr double kExhaustedYield = 1e-5;
constexpr double kClaimOnceExhausted = 8;
constexpr double kLeastWeight = 0.1;
constexpr double kAdoptedPerBatch = 1;
constexpr double kBatchesRemembered = 256;
constexpr double kMostDisparity = 4;  // So that no emitter loses its turns for one call that hung.

}  // namespace

Portfolio::Portfolio(const IslandContext& context, Sampling sampling)
    : islands_(static_cast<double>(context.islands)),
      sampler_(context, sampling),
      explorer_(context, sampling),
      refiner_(context),
      stepper_(context),
      shape_search_(context),
      break_search_(context, shape_search_),
      walker_(context, shape_search_),
      watch_share_(static_cast<double>(std::min(context.islands, kIslandsPerWatcher))),
      shares_{
          {{&shape_search_, true, {8, 6, 2}},
           {&break_search_, true, {1, 1.5, 0.5}},
           {&walker_, true, {1, 2.5, 8}},
           {&sampler_, false, {1, 0.5, 0}},
           {&explorer_, false, {0, 1, 0}},
           {&refiner_, false, {0, 8, 0}},
           {&stepper_,
            false,
            {0, std::ranges::any_of(context.signature, IsText, &Argument::type) ? 40 : kLeastWeight,
             0}}}} {
  if (context.watched != nullptr && context.island % kIslandsPerWatcher == 0) {
    solver_.emplace(context, shape_search_);
  }
}

void Portfolio::Ask(PairBatch& batch) {
  solving_ = solver_ && watch_share_.IsDue();
  if (solving_) return solver_->Ask(batch);
  current_ = &*std::ranges::max_element(shares_, {}, [&](const Share& share) {
    return share.weights[static_cast<size_t>(phase_)] > 0 ? share.owed : -INFINITY;
  });
  current_->emitter->Ask(batch);
}

void Portfolio::Tell(const PairBatch& batch, const Feedback& feedback) {
  if (!handling().watches) {
    for (const uint32_t i : feedback.notable) walker_.ShrinkSoon(batch[i]);
  }
  if (solving_) return solver_->Tell(batch, feedback);
  current_->emitter->Tell(batch, feedback);
  double finds = current_->seeks_kinds ? feedback.kind_news : 0;
  if (current_->emitter == &break_search_) finds = break_search_.news();
  if (!current_->seeks_kinds) {
    // Far from the simple inputs, the cells may be first to meet a shape.
    for (const Feedback::Win& win : feedback.wins) {
      if (win.IsMarginal()) continue;
      if (++finds <= kAdoptedPerBatch || shape_search_.HasNewError(batch[win.pair])) {
        shape_search_.Adopt(batch[win.pair], false);
      }
    }
  }
  // A skipped pair costs its emitter a turn, but is no work done.
  const auto size = static_cast<double>(batch.size());
  pairs_ += static_cast<double>(feedback.answered);
  current_->yield +=
      (finds / size - current_->yield) * size / (size + std::min(kMemory, 50 + pairs_ / 20));
  last_size_ = size;
}

void Portfolio::Charge(double effort) {
  if (solver_) watch_share_.Spend(effort, solving_, solver_->news());
  if (solving_) return;
  // Where calls are cheap, a pair costs the kinds several times what it costs the cells.
  usual_effort_ += (effort - usual_effort_) / kBatchesRemembered;
  usual_size_ += (last_size_ - usual_size_) / kBatchesRemembered;
  const double worth = usual_effort_ > 0 ? effort * usual_size_ / usual_effort_ : 0;
  const double pairs = std::clamp(worth, last_size_ / kMostDisparity, last_size_ * kMostDisparity);
  current_->owed -= pairs;
  Distribute(pairs);
}

void Portfolio::Distribute(double pairs) {
  const double refiner_yield = std::ranges::find(shares_, &refiner_, &Share::emitter)->yield;
  const double exhaustion = kExhaustedYield / (kExhaustedYield + refiner_yield);
  std::array<double, 2> claims{};  // Of the cells' emitters and of the kinds'.
  for (Share& share : shares_) {
    // Roots of the yields, so that no emitter starves for a dry spell.
    share.claim = share.weights[static_cast<size_t>(phase_)] *
                  std::sqrt(std::sqrt(share.yield + kLeastYield));
    if (share.emitter == &stepper_ && share.claim > 0) {
      share.claim += kClaimOnceExhausted * exhaustion;
    }
    claims[share.seeks_kinds ? 1 : 0] += share.claim;
  }
  const double early = 0.93 / (1 + pairs_ * islands_ / kKindsFirst);
  const double for_kinds =
      claims[0] == 0 ? 1
                     : std::max(early, kKindsFloor * (1 + std::min(claims[1] / claims[0], 8.0)));
  for (Share& share : shares_) {
    if (share.claim == 0) continue;
    share.owed += pairs * share.claim *
                  (share.seeks_kinds ? for_kinds / claims[1] : (1 - for_kinds) / claims[0]);
  }
}

}  // namespace setbve::inline auto_strategy

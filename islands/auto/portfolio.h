#pragma once

#include "archive/run_info.h"
#include "islands/auto/breaks/break_search.h"
#include "islands/auto/cells/refiner.h"
#include "islands/auto/cells/stepper.h"
#include "islands/auto/conditions/solver.h"
#include "islands/auto/conditions/watch_share.h"
#include "islands/auto/shapes/walker.h"
#include "islands/paper/explorer.h"

namespace setbve::inline auto_strategy {

// An island's emitters under `auto`. Each batch goes to the one that is furthest behind its share,
// and shares follow what the emitters have been finding.
//
// The kinds get nearly everything at first and less as the pairs mount up. So a slow subject
// spends its few calls on them, and a fast one soon has time for the cells.
class Portfolio final : public Emitter {
 public:
  Portfolio(const IslandContext& context, Sampling sampling);

  void Enter(Phase phase) override { phase_ = phase; }
  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  void Charge(double effort) override;
  Handling handling() const override {
    return solving_ ? solver_->handling() : current_->emitter->handling();
  }

 private:
  struct Share {
    Emitter* emitter;
    bool seeks_kinds;
    std::array<double, kPhases.size()> weights;  // Before its results count.
    double yield = 1;                            // Recent finds for each pair.
    double claim = 0;                            // On the next pairs, against the others'.
    double owed = 0;                             // In pairs of the usual cost.
  };

  void Distribute(double pairs);

  double islands_;
  Sampler sampler_;
  Explorer explorer_;
  Refiner refiner_;
  Stepper stepper_;
  ShapeSearch shape_search_;
  BreakSearch break_search_;
  Walker walker_;
  std::optional<Solver> solver_;
  WatchShare watch_share_;
  bool solving_ = false;
  std::array<Share, 7> shares_;
  Share* current_ = nullptr;
  Phase phase_ = Phase::kSampler;
  double pairs_ = 0;
  double last_size_ = 0;
  double usual_size_ = 0;  // Of a batch: moving averages.
  double usual_effort_ = 0;
};

}  // namespace setbve::inline auto_strategy

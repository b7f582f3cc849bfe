#pragma once

#include "archive/edges/notes.h"
#include "islands/auto/conditions/turn_finder.h"
#include "islands/auto/shapes/shape_search.h"
#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// Finds the edges where the subject's conditions turn, led by its watched copy. It measures each
// on the unwatched code, and keeps the simplest at which the condition affects the result.
class Solver final : public Emitter {
 public:
  Solver(const IslandContext& context, ShapeSearch& shape_search);

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override {
    return {.watches = watching_, .seeks_kinds = true, .urgency = Urgency::kClosingIn};
  }

  // Rises whenever a condition goes a new way, or gets a better edge.
  uint64_t news() const { return turn_finder_.news() + news_; }

 private:
  // These say whether they came to an end without a call that went unanswered.
  Task<bool> Roam();
  Task<bool> Revisit();
  Task<bool> Cross(Routes::Target target);
  Task<bool> Weigh(TurnFinder::Crossing crossing);

  Task<bool> NextTask();
  Task<OwnedPair> Evaluate(std::vector<Value> values);
  Task<Effect> Measure(SightingPtr below, SightingPtr above, Pair edge);
  std::vector<Value> Varied(std::vector<Value> input, bool simpler);

  IslandContext context_;
  std::vector<size_t> free_;
  ShapeSearch& shape_search_;
  Parents kinds_;
  TurnFinder turn_finder_;
  Questions pairs_;  // For the unwatched code.
  std::vector<Task<bool>> tasks_;
  bool watching_ = false;
  size_t next_seed_ = 0;
  uint64_t news_ = 0;
};

}  // namespace setbve::inline auto_strategy

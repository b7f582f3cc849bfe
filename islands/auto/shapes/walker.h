#pragma once

#include <deque>

#include "islands/auto/shapes/shape_search.h"
#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// The Tracer of `auto`. From an edge on record it steps sideways in another argument, and looks
// for the boundary again on either side. Steps toward simpler values make each kind's pair simple.
class Walker final : public Emitter {
 public:
  // The shape search bisects what the walker brackets.
  Walker(const IslandContext& context, ShapeSearch& shape_search)
      : context_(context),
        free_(FreeArguments(context.signature)),
        shape_search_(shape_search),
        kinds_(context, context.archive[Source::kKind]),
        traces_(context, context.archive[Source::kTrace]) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override {
    return delegating_ ? shape_search_.handling() : Handling{.seeks_kinds = true};
  }

  // The walker's next steps shrink this edge, if it is structured. Those have far to go.
  void ShrinkSoon(const Pair& edge);

 private:
  struct Bulky {
    std::vector<Value> values;
    Pins pins;
    int tries = 0;
  };

  void AskToShrink(PairBatch& batch);
  void Step(std::span<Value> values, bool simplify);

  IslandContext context_;
  std::vector<size_t> free_;
  ShapeSearch& shape_search_;
  Parents kinds_;
  Parents traces_;
  std::deque<Bulky> bulky_;
  bool delegating_ = false;
};

}  // namespace setbve::inline auto_strategy

#pragma once

#include <deque>

#include "islands/auto/prospector.h"
#include "islands/parents.h"

namespace setbve {

// The Tracer of `auto`. From an edge on record it steps sideways in another argument, and looks
// for the boundary again on either side. Steps toward simpler values make each kind's pair simple.
class Walker final : public Emitter {
 public:
  // The prospector bisects what the walker brackets.
  Walker(const Habitat& habitat, Prospector& prospector)
      : habitat_(habitat),
        free_(FreeArguments(habitat.signature)),
        prospector_(prospector),
        kinds_(habitat, habitat.archive[Source::kKind]),
        traces_(habitat, habitat.archive[Source::kTrace]) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override {
    return delegating_ ? prospector_.handling() : Handling{.seeks_kinds = true};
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

  Habitat habitat_;
  std::vector<size_t> free_;
  Prospector& prospector_;
  Parents kinds_;
  Parents traces_;
  std::deque<Bulky> bulky_;
  bool delegating_ = false;
};

}  // namespace setbve

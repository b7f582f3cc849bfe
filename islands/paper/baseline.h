#pragma once

#include "islands/emitter.h"
#include "suts/values/sampling.h"

namespace setbve::inline paper_strategies {

// AutoBVA, the paper's baseline. It samples an input and tries its neighbours, and keeps only
// adjacent pairs whose texts differ in length. That is `lns`. Where no neighbour differs, `bcs`
// goes on in one direction with doubling steps until the length does, and then halves back.
class Baseline final : public Emitter {
 public:
  Baseline(const IslandContext& context, Sampling sampling, bool crosses)
      : context_(context),
        free_(FreeArguments(context.signature)),
        sampling_(sampling),
        crosses_(crosses) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override { return {.offers = reporting_, .seeks_kinds = reporting_}; }

 private:
  struct Walk {
    std::vector<Value> input;  // Its text has the length that the walk started with.
    size_t neighbours_tried = 0;
    bool found = false;
    size_t argument = 0;
    bool down = false;
    Steps stride = 1;
    std::optional<Value> beyond;  // Where the length is known to differ.
  };

  bool IsAmongNeighbours(const Walk& walk) const {
    return walk.neighbours_tried < 2 * free_.size();
  }
  // False once the walk is over.
  Value NextValue(const Walk& walk);
  bool Advance(Walk& walk, const Pair& pair);

  IslandContext context_;
  std::vector<size_t> free_;
  Sampling sampling_;
  bool crosses_;
  std::vector<Walk> walks_;
  std::vector<Value> found_;  // Pairs that are still to be offered.
  bool reporting_ = false;
};

}  // namespace setbve::inline paper_strategies

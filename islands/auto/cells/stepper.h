#pragma once

#include "islands/parents.h"

namespace setbve::inline auto_strategy {

// Makes inputs that are new, as cheaply as it can. From a stored input it makes a short chain of
// changes to one argument, so each pair shares a point with the one before it and costs one call.
// A text changes by one byte, and a number by a step of any size.
class Stepper final : public Emitter {
 public:
  explicit Stepper(const IslandContext& context);

  void Ask(PairBatch& batch) override;

 private:
  void AddChain(PairBatch& batch, Input start, size_t position);
  void AddTextChain(PairBatch& batch, Input start, size_t position);
  void EditOneByte(const Argument& argument, bool may_shrink, bool may_grow);

  IslandContext context_;
  std::vector<size_t> free_;
  Parents parents_;
  PairBatch starts_;
  std::string text_;
  uint64_t pairs_ = 0;
};

}  // namespace setbve::inline auto_strategy

#include "islands/paper/baseline.h"

#include <utility>

#include "archive/scoring/distance.h"
#include "suts/values/variation.h"

namespace setbve::inline paper_strategies {

void Baseline::Ask(PairBatch& batch) {
  reporting_ = !reporting_ && TakePairs(found_, batch);
  if (reporting_) return;
  while (walks_.size() < batch.size()) {
    Walk& walk = walks_.emplace_back(Walk{std::vector<Value>(batch.arity())});
    SampleInputs(context_.signature, sampling_, context_.random, walk.input);
  }
  for (size_t i = 0; i < batch.size(); ++i) {
    Walk& walk = walks_[i];
    if (IsAmongNeighbours(walk)) {
      walk.argument = free_[walk.neighbours_tried / 2];
      walk.down = walk.neighbours_tried % 2 == 0;
    }
    const std::span<Value> values = batch.values(i);
    std::ranges::copy(walk.input, std::ranges::copy(walk.input, values.begin()).out);
    values[batch.arity() + walk.argument] = NextValue(walk);
  }
}

Value Baseline::NextValue(const Walk& walk) {
  const Argument& argument = context_.signature[walk.argument];
  const Value here = walk.input[walk.argument];
  if (!IsStructured(argument.type)) {
    const Steps steps = walk.beyond ? std::max<Steps>(Gap(here, *walk.beyond) / 2, 1) : walk.stride;
    return argument.Step(here, steps, walk.down);
  }
  if (walk.beyond) return Halfway(argument, here, *walk.beyond);
  if (walk.stride > kMaxLength) return here;  // As at the end of a line.
  return walk.stride == 1 ? Neighbour(argument, here, context_.random)
                          : Edit(argument, here, context_.random);
}

void Baseline::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  for (size_t i = reporting_ ? 0 : batch.size(); i-- > 0;) {
    if (batch[i].IsAnswered() && Advance(walks_[i], batch[i])) continue;
    std::swap(walks_[i], walks_.back());
    walks_.pop_back();
  }
}

bool Baseline::Advance(Walk& walk, const Pair& pair) {
  const bool differs = LengthDistance(pair.outcomes[0].text, pair.outcomes[1].text) > 0;
  if (differs && pair.AdjacentIn(context_.signature)) {
    found_.insert(found_.end(), pair.values.begin(), pair.values.end());
    walk.found = true;
  }
  if (IsAmongNeighbours(walk)) {
    ++walk.neighbours_tried;
    walk.argument = free_[context_.random.Below(free_.size())];
    walk.down = context_.random.Coin();
    return IsAmongNeighbours(walk) || (crosses_ && !walk.found);
  }
  const Value reached = pair.input(1)[walk.argument];
  if (differs) {
    return std::exchange(walk.beyond, reached) != reached && !walk.found;
  }
  const bool moved = std::exchange(walk.input[walk.argument], reached) != reached;
  walk.stride = std::max(walk.stride, 2 * walk.stride);
  return moved && reached != walk.beyond;
}

}  // namespace setbve::inline paper_strategies

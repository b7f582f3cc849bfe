#include "islands/auto/shapes/walker.h"

#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/shrinking.h"

namespace setbve::inline auto_strategy {

namespace {

constexpr size_t kMostBulky = 64;
constexpr int kTriesToShrink = 24;

}  // namespace

void Walker::ShrinkSoon(const Pair& edge) {
  if (!HasStructured(context_.signature)) return;
  if (bulky_.size() == kMostBulky) bulky_.pop_front();
  bulky_.push_back({{edge.values.begin(), edge.values.end()}, Pins(edge.values)});
}

// The latest go first. A try that succeeds comes back as a new edge.
void Walker::AskToShrink(PairBatch& batch) {
  size_t count = 0;
  for (; count < batch.size() && !bulky_.empty(); ++count) {
    std::ranges::copy(bulky_.back().values, batch.values(count).begin());
    do {
      Step(batch.values(count), true);
    } while (context_.random.OneIn(4));
    if (++bulky_.back().tries == kTriesToShrink) bulky_.pop_back();
  }
  batch.Resize(count);
}

void Walker::Ask(PairBatch& batch) {
  if (!bulky_.empty() && !context_.random.OneIn(8)) {
    delegating_ = false;
    return AskToShrink(batch);
  }
  const bool simplify = context_.random.Coin();
  const bool behind = shape_search_.backlog() > batch.size() / 2 && context_.random.Coin();
  const auto draw = [&] { return (!simplify && traces_.Draw(batch, 2)) || kinds_.Draw(batch, 3); };
  delegating_ = (free_.size() == 1 && !HasStructured(context_.signature)) || behind || !draw();
  if (delegating_) return shape_search_.Ask(batch);
  for (size_t i = 0; i < batch.size(); ++i) Step(batch.values(i), simplify);
}

void Walker::Tell(const PairBatch& batch, const Feedback& feedback) {
  if (delegating_) return shape_search_.Tell(batch, feedback);
  for (size_t i = 0; i < batch.size(); ++i) shape_search_.Adopt(batch[i], true);
}

void Walker::Step(std::span<Value> values, bool simplify) {
  Random& random = context_.random;
  const size_t arity = context_.signature.size();
  const size_t moving =
      SoleDifference(values.first(arity), values.last(arity)).value_or(free_.front());
  const Argument& across = context_.signature[moving];
  const bool is_structured = IsStructured(across.type);
  if (is_structured && !simplify && random.OneIn(8) &&
      LookBetweenDigits(across, values[moving], values[arity + moving], random)) {
    return;
  }
  if (free_.size() == 1 || (is_structured && !random.OneIn(3))) {
    return EditAround(across, values[moving], values[arity + moving], simplify, random);
  }
  size_t other = free_[random.Below(free_.size() - 1)];
  if (other == moving) other = free_.back();

  const Argument& sideways = context_.signature[other];
  const Value before = values[other];
  if (simplify && !random.OneIn(4)) {
    ShrinkPair(context_.signature, values, other, random);
  } else {
    values[other] =
        random.OneIn(8) ? SampleSpecial(sideways, random) : Nearby(sideways, before, random);
  }
  values[arity + other] = values[other];
  if (is_structured) return;

  // The boundary may run straight, or at a slant, or have moved anywhere.
  auto [low, high] = std::minmax({values[moving], values[arity + moving]});
  const Steps stride = IsStructured(sideways.type) ? 1 : Gap(before, values[other]);
  switch (random.Below(4)) {
    case 0:
      break;
    case 1:
      low = high = across.Step(low, stride, random.Coin());
      high = across.Step(high, 1, false);
      break;
    default: {
      const int bits = random.Coin() ? BitLength(stride) + 3 : BitLength(Magnitude(low)) + 3;
      const Steps reach = random.Bituniform(std::min(bits, 127)) + (random.Coin() ? stride / 2 : 0);
      low = across.Step(low, reach, true);
      high = across.Step(high, reach, false);
    }
  }
  values[moving] = low;
  values[arity + moving] = high;
}

}  // namespace setbve::inline auto_strategy

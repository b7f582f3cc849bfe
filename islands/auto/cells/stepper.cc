#include "islands/auto/cells/stepper.h"

#include "suts/base/dispatch.h"
#include "suts/values/sampling.h"
#include "suts/values/text_variation.h"
#include "suts/values/variation.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kChainLength = 16;

// Short texts are quick and show most behaviours, so the limit grows slowly, as libFuzzer's does.
size_t LengthLimitAfter(uint64_t pairs) {
  const auto doublings = static_cast<size_t>(std::bit_width(pairs / 1024));
  return 16 + doublings * doublings / 4;
}

// Every bit length of step is as likely. It turns round where the range would cut it short.
SETBVE_HOT_LOOP Value StepAnyWay(const Argument& argument, Value value, uint64_t random_bits) {
  const Steps range = Gap(argument.low, argument.high);
  const Steps longest = range / 2 >> ((random_bits & 0xffff) * BitLength(range) >> 16);
  const auto step = 1 + static_cast<Steps>(Interpolate(0, longest, random_bits));
  const bool down = (random_bits >> 16 & 1) != 0;
  const bool fits = step <= Gap(value, Select(-uint64_t{down}, argument.low, argument.high));
  return argument.Step(value, step, down == fits);
}

}  // namespace

Stepper::Stepper(const IslandContext& context)
    : context_(context),
      free_(FreeArguments(context.signature)),
      parents_(context, context.archive.cells()),
      starts_(context.signature.size()) {}

void Stepper::Ask(PairBatch& batch) {
  starts_.Resize((batch.size() + kChainLength - 1) / kChainLength);
  if (!parents_.Draw(starts_)) {
    SampleInputs(context_.signature, Sampling::kCompatible, context_.random, starts_.values());
  }
  batch.Clear();
  for (size_t i = 0; i < starts_.size(); ++i) {
    const Input start = starts_.input(2 * i + context_.random.Below(2));
    const size_t position = free_[context_.random.Below(free_.size())];
    if (IsText(context_.signature[position].type) && context_.signature[position].longest > 0) {
      AddTextChain(batch, start, position);
    } else {
      AddChain(batch, start, position);
    }
  }
  pairs_ += batch.size();
}

void Stepper::AddChain(PairBatch& batch, Input start, size_t position) {
  Random& random = context_.random;
  const Argument& argument = context_.signature[position];
  PairBatch::Point last = batch.AddPoint(start);
  Value value = start[position];
  for (size_t i = 0; i < kChainLength && !batch.IsFull(); ++i) {
    if (IsStructured(argument.type)) {
      value = Neighbour(argument, value, random);
    } else {
      value = StepAnyWay(argument, value, random.Bits());
    }
    const PairBatch::Point next = batch.AddPoint(start);
    batch.input(next)[position] = value;
    batch.Join(std::exchange(last, next), next);
  }
}

void Stepper::AddTextChain(PairBatch& batch, Input start, size_t position) {
  const Argument& argument = context_.signature[position];
  const size_t longest = std::clamp(LengthLimitAfter(pairs_), argument.shortest, argument.longest);
  const auto add = [&](Value text) {
    const PairBatch::Point point = batch.AddPoint(start);
    batch.input(point)[position] = text;
    return point;
  };
  Value first = start[position];
  if (HandleFacts(first).count > longest) {
    Items items = ItemsOf(argument, first);
    items.resize(longest);
    first = Pack(argument, items);
  }
  text_ = TextOf(argument, first);
  PairBatch::Point last = add(first);
  for (size_t i = 0; i < kChainLength && !batch.IsFull(); ++i) {
    const size_t count = HandleFacts(batch.input(last)[position]).count;
    EditOneByte(argument, count > argument.shortest, count < longest);
    const PairBatch::Point next = add(PackText(argument, text_));
    batch.Join(std::exchange(last, next), next, PairBatch::Nearness::kAdjacent);
  }
}

// In a str, a character beyond ASCII is taken out whole, and only ASCII is put in.
void Stepper::EditOneByte(const Argument& argument, bool may_shrink, bool may_grow) {
  Random& random = context_.random;
  const auto is_within_character = [&](size_t at) {
    return argument.type == Type::kStr && at < text_.size() && (text_[at] & 0xc0) == 0x80;
  };
  size_t start = random.Below(text_.size() + static_cast<size_t>(may_grow));
  while (is_within_character(start)) --start;
  size_t end = std::min(start + 1, text_.size());
  while (is_within_character(end)) ++end;

  const uint64_t roll = random.Below(4);
  if (roll == 0 && start < end && may_shrink) {
    text_.erase(start, end - start);
    return;
  }
  if (roll == 1 && may_grow) end = start;
  // A byte that the text has already is the likelier to mean something.
  Value character = text_.empty() || !random.OneIn(4)
                        ? SampleCharacter(PartOf(argument, {}, 0), random)
                        : static_cast<unsigned char>(text_[random.Below(text_.size())]);
  if (argument.type == Type::kStr) character &= 0x7f;
  if (start < end && text_[start] == static_cast<char>(character)) character ^= 1;
  text_.replace(start, end - start, 1, static_cast<char>(character));
}

}  // namespace setbve::inline auto_strategy

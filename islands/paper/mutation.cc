#include "islands/paper/mutation.h"

#include "archive/scoring/distance.h"
#include "suts/base/dispatch.h"
#include "suts/values/variation.h"

namespace setbve::inline paper_strategies {
namespace {

constexpr size_t kGroup = 32;

// 0.25 to 0.75, as Interpolate takes it.
constexpr uint64_t FractionFrom(uint64_t bits) { return (uint64_t{1} << 62) + (bits >> 1); }

// Returns the new distance.
double DrawTogether(Value* pair, size_t arity, Random& random) {
  const uint64_t bits = random.Bits();
  const uint64_t fraction = FractionFrom(bits);
  Value* const moved = pair + (bits & 1) * arity;
  for (size_t i = 0; i < arity; ++i) moved[i] = Interpolate(pair[i], pair[arity + i], fraction);
  return InputDistance({pair, arity}, {pair + arity, arity});
}

Value Jolt(const Argument& argument, Value value, double distance, Random& random) {
  constexpr double kLongest = 0x1.fffffffffffffp126;
  Steps reach = ToSteps(std::min(distance * random.Unit() + 0.5, kLongest));
  reach += static_cast<Steps>(reach == 0);
  const auto offset = static_cast<Value>(random.UpTo(2 * reach) - reach);
  Value sum = 0;
  if (__builtin_add_overflow(value, offset, &sum)) sum = offset < 0 ? kMinValue : kMaxValue;
  return argument.Clamp(sum);
}

// Each pair is one long chain of dependent arithmetic. Two short loops let the processor overlap
// the chains of several.
SETBVE_HOT_LOOP void MutateEach(const Signature& signature, std::span<const size_t> free,
                                std::span<Value> pairs, Random& shared_random) {
  Random random = shared_random;  // A copy can stay in registers.
  WithArity(signature.size(), [&](auto arity) {
    for (size_t done = 0, total = pairs.size() / (2 * arity); done < total; done += kGroup) {
      const size_t count = std::min(kGroup, total - done);
      Value* const group = &pairs[done * 2 * arity];
      std::array<double, kGroup> distances;
      for (size_t i = 0; i < count; ++i) {
        distances[i] = DrawTogether(group + i * 2 * arity, arity, random);
      }
      for (size_t i = 0; i < count; ++i) {
        const uint64_t choice = random.Below(2 * free.size());
        const size_t position = free[choice / 2];
        Value& value = group[(2 * i + choice % 2) * arity + position];
        value = Jolt(signature[position], value, distances[i], random);
      }
    }
  });
  shared_random = random;
}

// Half of the edits stand for part of the way, and an edit for the random step.
void MutateStructured(const Signature& signature, std::span<const size_t> free,
                      std::span<Value> pair, Random& random) {
  const size_t arity = signature.size();
  const uint64_t bits = random.Bits();
  const std::span<Value> moved = pair.subspan((bits & 1) * arity, arity);
  for (size_t i = 0; i < arity; ++i) {
    moved[i] = IsStructured(signature[i].type)
                   ? Halfway(signature[i], pair[i], pair[arity + i])
                   : Interpolate(pair[i], pair[arity + i], FractionFrom(bits));
  }
  const double distance = InputDistance(signature, pair.first(arity), pair.last(arity));
  const size_t position = free[random.Below(free.size())];
  const Argument& argument = signature[position];
  Value& value = pair[random.Below(2) * arity + position];
  if (!IsStructured(argument.type)) {
    value = Jolt(argument, value, distance, random);
  } else {
    value = distance * random.Unit() < 1 ? Neighbour(argument, value, random)
                                         : Edit(argument, value, random);
  }
}

}  // namespace

Mutation::Mutation(const Signature& signature)
    : signature_(signature), free_(FreeArguments(signature)) {}

void Mutation::Apply(std::span<Value> pairs, Random& random) const {
  if (!HasStructured(signature_)) return MutateEach(signature_, free_, pairs, random);
  for (size_t start = 0, width = 2 * signature_.size(); start < pairs.size(); start += width) {
    MutateStructured(signature_, free_, pairs.subspan(start, width), random);
  }
}

}  // namespace setbve::inline paper_strategies

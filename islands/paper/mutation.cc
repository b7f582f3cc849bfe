#include "islands/paper/mutation.h"

#include "archive/scoring/distance.h"
#include "suts/base/dispatch.h"

namespace setbve {
namespace {

constexpr size_t kGroup = 32;

// Returns the new distance.
double DrawTogether(Value* pair, size_t arity, Random& random) {
  const uint64_t bits = random.Bits();
  const uint64_t fraction = (uint64_t{1} << 62) + (bits >> 1);  // 0.25..0.75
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

}  // namespace

Mutation::Mutation(const Signature& signature)
    : signature_(signature), free_(FreeArguments(signature)) {}

void Mutation::Apply(std::span<Value> pairs, Random& random) const {
  MutateEach(signature_, free_, pairs, random);
}

}  // namespace setbve

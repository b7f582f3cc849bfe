#include "suts/values/shrinking.h"

#include "suts/values/edits.h"
#include "suts/values/line.h"

namespace setbve::inline values {

std::vector<Value> ShrinkInput(const Signature& signature, Input input, Random& random,
                               bool keeps_numbers) {
  const std::vector<size_t> free = FreeArguments(signature);
  std::vector<Value> shrunk(input.begin(), input.end());
  if (free.empty()) return shrunk;
  do {
    const size_t i = free[random.Below(free.size())];
    const Value simpler = Simplify(signature[i], shrunk[i], random);
    if (!keeps_numbers || IsText(signature[i].type) ||
        !Axis::Between(signature[i], shrunk[i], simpler)) {
      shrunk[i] = simpler;
    }
  } while (random.OneIn(3));
  return shrunk;
}

void ShrinkPair(const Signature& signature, std::span<Value> pair, size_t position,
                Random& random) {
  Value& first = pair[position];
  Value& second = pair[signature.size() + position];
  if (first != second) return EditAround(signature[position], first, second, true, random);
  first = second = Simplify(signature[position], first, random);
}

}  // namespace setbve::inline values

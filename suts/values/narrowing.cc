#include "suts/values/narrowing.h"

#include <cassert>

#include "suts/values/edits.h"
#include "suts/values/line.h"

namespace setbve::inline values {

void WriteBetween(const Signature& signature, Input first, Input second, std::span<Value> middle,
                  Random& random) {
  std::array<size_t, kMaxArguments> differing{};
  size_t count = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    if (first[i] != second[i]) differing[count++] = i;
  }
  std::ranges::copy(second, middle.begin());
  if (count > 1) {
    for (size_t k = 0, start = random.Below(count); k < count / 2; ++k) {
      const size_t i = differing[(start + k) % count];
      middle[i] = first[i];
    }
  } else if (const size_t i = differing[0]; IsStructured(signature[i].type)) {
    middle[i] = Halfway(signature[i], first[i], second[i]);
  } else if (const auto [low, high] = std::minmax(first[i], second[i]); Gap(low, high) > 1) {
    middle[i] = Bisect(signature[i].type, low, high);
  }
}

Value Narrowing::Next() const {
  assert(!IsDone());
  const Steps gap = Gap(inside_, outside_);
  return Ahead(is_bracketed_ ? gap / 2 : std::min(stride_, gap));
}

std::vector<Value> Narrowing::NextBatch(const std::set<Value>& hints) const {
  constexpr int kEvenSteps = 16;
  const Steps gap = Gap(inside_, outside_);
  std::set<Steps> steps;
  for (Steps step = 1; step != 0 && step < gap; step *= 2) steps.insert(step);
  for (int i = 1; i <= kEvenSteps; ++i) {
    steps.insert(gap / kEvenSteps * i + gap % kEvenSteps * i / kEvenSteps);
  }
  for (const Value hint : hints) {
    if ((hint < inside_) == (outside_ < inside_)) steps.insert(Gap(inside_, hint));
  }
  std::vector<Value> positions;
  for (const Steps step : steps) {
    if (step > 0 && (is_bracketed_ ? step < gap : step <= gap)) positions.push_back(Ahead(step));
  }
  return positions;
}

void Narrowing::Tell(Value at, bool is_inside) {
  (is_inside ? inside_ : outside_) = at;
  is_bracketed_ |= !is_inside;
  stride_ = std::max(stride_, 2 * stride_);  // It stops at the highest bit.
}

}  // namespace setbve::inline values

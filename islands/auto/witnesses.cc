#include "islands/auto/witnesses.h"

#include "suts/values/line.h"

namespace setbve {
namespace {

constexpr size_t kMostWitnesses = 2048;
constexpr int kRivals = 4;

}  // namespace

void Witnesses::Observe(Input input, const Shape& shape) {
  const double complexity = Complexity(signature_, input);
  if (const auto known = by_fine_.find(shape.fine); known != by_fine_.end()) {
    Witness& witness = witnesses_[known->second];
    if (complexity >= witness.complexity) return;
    witness.input.assign(input.begin(), input.end());
    witness.pins = Pins(input);
    witness.complexity = complexity;
    witness.uses /= 2;
    return;
  }
  size_t place = witnesses_.size();
  if (place < kMostWitnesses) {
    witnesses_.emplace_back();
  } else {
    place = shape.fine % kMostWitnesses;
    if (witnesses_[place].complexity <= complexity && crowds_.contains(shape.outline)) return;
    by_fine_.erase(witnesses_[place].fine);
  }
  if (crowds_.size() > 4 * kMostWitnesses) crowds_.clear();
  const double crowd = ++crowds_[shape.coarse] + ++crowds_[shape.outline] / 8.0;
  witnesses_[place] = {{input.begin(), input.end()}, shape.fine, complexity, crowd, 0, Pins(input)};
  by_fine_[shape.fine] = place;
}

Input Witnesses::Draw(Random& random) {
  const auto cost = [](const Witness& witness) {
    return (witness.uses + 2) * (witness.complexity + 8) * witness.crowd;
  };
  Witness* best = &witnesses_[random.Below(witnesses_.size())];
  for (int i = 0; i < kRivals; ++i) {
    // Early witnesses are of the common and the simple shapes, and must not get lost among many.
    Witness& rival = witnesses_[random.Below(random.Below(witnesses_.size()) + 1)];
    if (cost(rival) < cost(*best)) best = &rival;
  }
  ++best->uses;
  return best->input;
}

}  // namespace setbve

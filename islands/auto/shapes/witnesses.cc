#include "islands/auto/shapes/witnesses.h"

#include "archive/edges/form.h"
#include "suts/values/line.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kMostWitnesses = 2048;
constexpr int kRivals = 4;
// Of those for traits, and of those for ways.
constexpr size_t kMostBeside = 512;
constexpr uint32_t kTurnsToldApart = 3;
// Most changes to a text that is refused are refused too.
constexpr double kCostOfRefusal = 4;

}  // namespace

bool Witnesses::Improve(uint64_t key, Input input, double complexity) {
  const auto known = by_key_.find(key);
  if (known == by_key_.end()) return false;
  Witness& witness = witnesses_[known->second];
  if (complexity >= witness.complexity) return true;
  witness.input.assign(input.begin(), input.end());
  witness.pins = Pins(input);
  witness.complexity = complexity;
  witness.uses /= 2;
  return true;
}

void Witnesses::KeepBeside(uint64_t key, Input input, double complexity, size_t& count) {
  if (Improve(key, input, complexity) || count == kMostBeside ||
      witnesses_.size() == kMostWitnesses) {
    return;
  }
  by_key_[key] = witnesses_.size();
  const double crowd = 2 + static_cast<double>(++count) / 32;
  witnesses_.push_back({{input.begin(), input.end()}, key, complexity, crowd, 0, Pins(input)});
}

void Witnesses::Observe(Input input, const Path& path) {
  if (!has_sequence_) return;
  const double complexity = Complexity(signature_, input);
  for (const auto& [branch, way, gap] : path.passages()) {
    if (branch.turn >= kTurnsToldApart) continue;
    KeepBeside(HashOf(branch.id(), way), input, complexity, for_ways_);
  }
}

bool Witnesses::Observe(Input input, const Outcome& outcome, const Shape& shape) {
  const double complexity = Complexity(signature_, input);
  const bool is_refused = has_sequence_ && IsRefusal(outcome);
  ++(is_refused ? refused_ : accepted_);
  // Where nearly all is accepted, traits tell nothing.
  if (!is_refused && 8 * refused_ > accepted_) {
    for (const uint16_t trait : TraitsOf(TextsIn(signature_, input))) {
      KeepBeside(HashOf(trait), input, complexity, for_traits_);
    }
  }
  if (Improve(shape.fine, input, complexity)) return false;
  size_t place = witnesses_.size();
  if (place < kMostWitnesses) {
    witnesses_.emplace_back();
  } else {
    place = shape.fine % kMostWitnesses;
    if (witnesses_[place].complexity <= complexity && crowds_.contains(shape.outline)) return false;
    by_key_.erase(witnesses_[place].key);
  }
  if (crowds_.size() > 4 * kMostWitnesses) crowds_.clear();
  const double crowd = (++crowds_[shape.coarse] + ++crowds_[shape.outline] / 8.0) *
                       (is_refused ? kCostOfRefusal : 1);
  witnesses_[place] = {{input.begin(), input.end()}, shape.fine, complexity, crowd, 0, Pins(input)};
  by_key_[shape.fine] = place;
  return true;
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

}  // namespace setbve::inline auto_strategy

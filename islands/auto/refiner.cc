#include "islands/auto/refiner.h"

#include <utility>

#include "suts/values/line.h"
#include "suts/values/variation.h"

namespace setbve::inline auto_strategy {
namespace {

// One pair in the making.
class Moves {
 public:
  Moves(const Signature& signature, std::span<const size_t> free, std::span<Value> values,
        Random& random)
      : signature_(signature), free_(free), values_(values), random_(random) {}

  // The shares were tuned on the scoreboard. Variety counts for more than any one move.
  void Apply(Input donor) {
    const uint64_t roll = random_.Below(16);
    if (roll < 3) return Nudge();
    if (roll < 6) return Shift();
    if (roll < 8) return Relengthen();
    if (roll < 10) return SwapValues();
    if (roll == 10) {
      SwapValues();
      return SnapAll();
    }
    if (roll == 11) return SwapArguments();
    if (roll == 12) return SnapOne();
    if (roll == 13) return RedrawDigits();
    if (roll == 14) return Redraw();
    Borrow(donor);
  }

 private:
  struct Choice {
    const Argument& argument;
    Value& value;
    Value& partner;  // The same argument in the other input.
  };

  Choice At(size_t position, bool second) const {
    const size_t arity = signature_.size();
    return {signature_[position], values_[position + (second ? arity : 0)],
            values_[position + (second ? 0 : arity)]};
  }

  Choice Pick() { return At(free_[random_.Below(free_.size())], random_.Coin()); }

  void SnapOne() {
    const auto [argument, value, partner] = Pick();
    value = Snap(argument, value, partner);
  }

  void SnapAll() {
    for (const size_t position : free_) {
      const auto [argument, value, partner] = At(position, random_.Coin());
      value = Snap(argument, value, partner);
      partner = Snap(argument, partner, value);
    }
    // Equal inputs score nothing, and a step apart they score the most.
    if (std::ranges::equal(values_.first(signature_.size()), values_.last(signature_.size())) ||
        random_.OneIn(8)) {
      const auto [argument, value, partner] = Pick();
      value = Neighbour(argument, value, random_);
    }
  }

  void Nudge() {
    const auto [argument, value, partner] = Pick();
    value = Nearby(argument, value, random_);
  }

  // A structured value means nothing to another argument.
  static bool CanTrade(const Argument& a, const Argument& b) {
    return &a == &b || (!IsStructured(a.type) && !IsStructured(b.type));
  }

  static void Swap(const Choice& a, const Choice& b) {
    if (!CanTrade(a.argument, b.argument)) return;
    a.value = a.argument.Clamp(std::exchange(b.value, b.argument.Clamp(a.value)));
  }

  // The lengths stay, and so mostly does the cell, but they are paired anew.
  void SwapValues() {
    const Choice first = Pick();
    Swap(first, Pick());
  }

  void SwapArguments() {
    const Choice a = Pick();
    const Choice b = Pick();
    Swap(a, b);
    Swap({a.argument, a.partner, a.value}, {b.argument, b.partner, b.value});
  }

  void RedrawDigits() {
    const auto [argument, value, partner] = Pick();
    value = Relength(argument, value, 0, random_);
    if (random_.Coin()) partner = Snap(argument, partner, value);
  }

  void Redraw() {
    const auto [argument, value, partner] = Pick();
    value = partner = SampleCompatible(argument, random_);
  }

  void Shift() {
    const auto [argument, value, partner] = Pick();
    if (IsStructured(argument.type)) return EditAround(argument, value, partner, false, random_);
    const Value moved = Nearby(argument, value, random_);
    partner = argument.Step(partner, Gap(moved, value), moved < value);
    value = moved;
  }

  void Borrow(Input donor) {
    const size_t arity = signature_.size();
    const size_t position = free_[random_.Below(free_.size())];
    size_t source = free_[random_.Below(free_.size())];
    if (!CanTrade(signature_[position], signature_[source])) source = position;
    for (const size_t side : {0, 1}) {
      values_[side * arity + position] = signature_[position].Clamp(donor[side * arity + source]);
    }
  }

  // Often one value gains what another loses, which keeps the total length.
  void Relengthen() {
    int change = 0;
    for (uint64_t count = 1 + random_.Below(3); count > 0; --count) {
      const auto [argument, value, partner] = Pick();
      change = change != 0 && random_.Coin()
                   ? -change
                   : static_cast<int>(random_.Below(random_.Coin() ? 3 : 7));
      if (change >= 0 && random_.Coin()) change = -change;
      const bool together =
          DecimalLength(value) == DecimalLength(partner) ? !random_.OneIn(4) : random_.OneIn(3);
      value = Relength(argument, value, change, random_);
      if (together) partner = Relength(argument, partner, change, random_);
    }
    SnapAll();
  }

  const Signature& signature_;
  std::span<const size_t> free_;
  std::span<Value> values_;
  Random& random_;
};

}  // namespace

void Refiner::Ask(PairBatch& batch) {
  Random& random = context_.random;
  // Most cells hold far-apart inputs, so parents mostly come by a contest of PDs.
  if (!parents_.Draw(batch, 1 + random.Below(3))) return first_parents_.Ask(batch);
  for (size_t i = 0; i < batch.size(); ++i) {
    Moves(context_.signature, free_, batch.values(i), random)
        .Apply(batch.values((i + 1) % batch.size()));
  }
}

}  // namespace setbve::inline auto_strategy

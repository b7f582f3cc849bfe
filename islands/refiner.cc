#include "islands/refiner.h"

#include "suts/line.h"

namespace setbve {
namespace {

// One pair in the making.
class Moves {
 public:
  Moves(const Signature& signature, std::span<const size_t> free, std::span<Value> values,
        Random& random)
      : signature_(signature), free_(free), values_(values), random_(random) {}

  void Apply(Input donor) {
    switch (random_.Below(12)) {
      case 0:
        return SnapAll();
      case 1: {
        const auto [argument, value, partner] = Pick();
        value = Snap(argument, value, partner);
        return;
      }
      case 2:
      case 3: {
        const auto [argument, value, partner] = Pick();
        value = Nearby(argument, value, random_);
        return;
      }
      case 4:
        return Shift();
      case 5: {
        const auto [argument, value, partner] = Pick();
        value = partner = SampleCompatible(argument, random_);
        return;
      }
      case 6:
        return Borrow(donor);
      default:
        return Relengthen();
    }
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
      value = argument.Step(value, 1, random_.Coin());
    }
  }

  void Shift() {
    const auto [argument, value, partner] = Pick();
    const Value moved = Nearby(argument, value, random_);
    partner = argument.Step(partner, Gap(moved, value), moved < value);
    value = moved;
  }

  void Borrow(Input donor) {
    const size_t arity = signature_.size();
    const size_t position = free_[random_.Below(free_.size())];
    const size_t source = free_[random_.Below(free_.size())];
    for (const size_t side : {0, 1})
      values_[side * arity + position] = signature_[position].Clamp(donor[side * arity + source]);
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
  Random& random = habitat_.random;
  // Most cells hold far-apart inputs, so parents mostly come by a contest of PDs.
  if (!parents_.Draw(batch, size_t{1} << random.Below(4))) return first_parents_.Ask(batch);
  for (size_t i = 0; i < batch.size(); ++i) {
    Moves(habitat_.signature, free_, batch.values(i), random)
        .Apply(batch.values((i + 1) % batch.size()));
  }
}

}  // namespace setbve

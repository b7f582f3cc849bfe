// The Refiner's changes to a pair. A cell fixes the lengths of the values, so its closest pair
// usually lies where two bands of lengths come nearest, as 999 and 1000 do.
#pragma once

#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline auto_strategy {

// `donor` is always another pair, to take values from.
class Moves {
 public:
  Moves(const Signature& signature, Random& random)
      : signature_(signature), free_(FreeArguments(signature)), random_(random) {}

  // May change both inputs. False if it has left the pair as it was.
  bool ChangePair(std::span<Value> pair, Input donor);

  // Changes one input, which is to be paired with `partner`.
  void ChangeInput(std::span<Value> input, Input partner, Input donor);

 private:
  // One argument of one of a pair's inputs.
  struct Place {
    const Argument& argument;
    Value& value;
    Value& partner;  // The same argument in the other input.
  };

  size_t AnyPosition() { return free_[random_.Below(free_.size())]; }
  Place At(std::span<Value> pair, size_t position, bool second) const;
  Place AnyPlace(std::span<Value> pair) { return At(pair, AnyPosition(), random_.Coin()); }

  Value Relengthed(const Argument& argument, Value value);
  void Close(const Place& place);
  void CloseAll(std::span<Value> pair);
  void TradeLengths(std::span<Value> pair);
  void Shift(const Place& place);
  void Borrow(std::span<Value> pair, Input donor);
  void SwapWithin(std::span<Value> input, Input partner, size_t position);
  Value Polished(const Argument& argument, Value value, Value target);

  const Signature& signature_;
  std::vector<size_t> free_;
  Random& random_;
};

}  // namespace setbve::inline auto_strategy

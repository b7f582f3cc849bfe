#include "islands/auto/cells/moves.h"

#include <utility>

#include "suts/values/edits.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/variation.h"

namespace setbve::inline auto_strategy {
namespace {

// A move comes as often as it is listed. The lists were tuned on the paper's three subjects.
enum class PairMove : uint8_t {
  kNone,
  kRelength,
  kTradeLengths,
  kRedraw,
  kClose,
  kShift,
  kSwap,
  kBorrow
};
constexpr auto kPairMoves = [] {
  using enum PairMove;
  return std::array{kNone,     kNone,         kNone,         kRelength, kRelength, kRelength,
                    kRelength, kTradeLengths, kTradeLengths, kRedraw,   kClose,    kClose,
                    kShift,    kShift,        kSwap,         kBorrow};
}();

enum class InputMove : uint8_t { kRelength, kRedraw, kSwap, kAdjoin, kReplace, kPolish };
constexpr auto kInputMoves = [] {
  using enum InputMove;
  return std::array{kRelength, kRelength, kRelength, kRelength, kRedraw, kSwap,
                    kAdjoin,   kReplace,  kPolish,   kPolish,   kPolish};
}();

// A structured value means nothing to another argument.
bool CanTrade(const Argument& a, const Argument& b) {
  return &a == &b || (!IsStructured(a.type) && !IsStructured(b.type));
}

void Trade(const Argument& first, Value& a, const Argument& second, Value& b) {
  if (CanTrade(first, second)) a = first.Clamp(std::exchange(b, second.Clamp(a)));
}

}  // namespace

bool Moves::ChangePair(std::span<Value> pair, Input donor) {
  const Place place = AnyPlace(pair);
  switch (kPairMoves[random_.Below(kPairMoves.size())]) {
    case PairMove::kNone:
      return false;
    case PairMove::kRelength:
      place.value = Relengthed(place.argument, place.value);
      Close(place);
      break;
    case PairMove::kTradeLengths:
      TradeLengths(pair);
      CloseAll(pair);
      break;
    case PairMove::kRedraw:
      place.value = SampleCompatible(place.argument, random_);
      Close(place);
      break;
    case PairMove::kClose:
      CloseAll(pair);
      break;
    case PairMove::kShift:
      Shift(place);
      break;
    case PairMove::kSwap: {
      const Place other = AnyPlace(pair);
      Trade(place.argument, place.value, other.argument, other.value);
      CloseAll(pair);
      break;
    }
    case PairMove::kBorrow:
      Borrow(pair, donor);
  }
  // Equal inputs score nothing, and a step apart they score the most.
  if (AreEqual(pair.first(signature_.size()), pair.last(signature_.size()))) {
    place.value = Neighbour(place.argument, place.value, random_);
  }
  return true;
}

void Moves::ChangeInput(std::span<Value> input, Input partner, Input donor) {
  const size_t position = AnyPosition();
  const Argument& argument = signature_[position];
  const Value target = partner[position];
  Value& value = input[position];
  const Value before = value;
  switch (kInputMoves[random_.Below(kInputMoves.size())]) {
    case InputMove::kRelength:
      value = Relengthed(argument, value);
      if (HasLengths(argument.type)) value = Snap(argument, value, target, random_);
      break;
    case InputMove::kRedraw:
      value = SampleCompatible(argument, random_);
      if (random_.Coin()) value = Snap(argument, value, target, random_);
      break;
    case InputMove::kSwap:
      SwapWithin(input, partner, position);
      break;
    case InputMove::kAdjoin:
      value = Neighbour(argument, target, random_);
      break;
    case InputMove::kReplace:
      std::copy_n(&donor[random_.Below(2) * input.size()], input.size(), input.begin());
      break;
    case InputMove::kPolish:
      break;
  }
  if (value == before) value = Polished(argument, value, target);
}

Moves::Place Moves::At(std::span<Value> pair, size_t position, bool second) const {
  const size_t offset = static_cast<size_t>(second) * signature_.size();
  return {signature_[position], pair[position + offset],
          pair[position + signature_.size() - offset]};
}

Value Moves::Relengthed(const Argument& argument, Value value) {
  return Relength(argument, value, static_cast<int>(random_.Below(5)) - 2, random_);
}

// Brings the two values as near as their lengths allow.
void Moves::Close(const Place& place) {
  place.value = Snap(place.argument, place.value, place.partner, random_);
  place.partner = Snap(place.argument, place.partner, place.value, random_);
}

void Moves::CloseAll(std::span<Value> pair) {
  for (const size_t position : free_) Close(At(pair, position, random_.Coin()));
}

// Often one value gains what another loses, which keeps the total length.
void Moves::TradeLengths(std::span<Value> pair) {
  int change = 0;
  for (uint64_t count = 1 + random_.Below(3); count > 0; --count) {
    const auto [argument, value, partner] = AnyPlace(pair);
    change = change != 0 && random_.Coin()
                 ? -change
                 : static_cast<int>(random_.Below(random_.Coin() ? 3 : 7));
    if (change >= 0 && random_.Coin()) change = -change;
    const bool together =
        DecimalLength(value) == DecimalLength(partner) ? !random_.OneIn(4) : random_.OneIn(3);
    value = Relength(argument, value, change, random_);
    if (together) partner = Relength(argument, partner, change, random_);
  }
}

// Moves both values, and keeps their difference.
void Moves::Shift(const Place& place) {
  const auto [argument, value, partner] = place;
  if (IsStructured(argument.type)) return EditAround(argument, value, partner, false, random_);
  const Value moved = Nearby(argument, value, random_);
  partner = argument.Step(partner, Gap(moved, value), moved < value);
  value = moved;
}

void Moves::Borrow(std::span<Value> pair, Input donor) {
  const size_t arity = signature_.size();
  const size_t position = AnyPosition();
  size_t source = AnyPosition();
  if (!CanTrade(signature_[position], signature_[source])) source = position;
  for (const size_t side : {0, 1}) {
    pair[side * arity + position] = signature_[position].Clamp(donor[side * arity + source]);
  }
}

// The lengths stay, and so mostly does the cell, but they are paired anew.
void Moves::SwapWithin(std::span<Value> input, Input partner, size_t position) {
  const size_t other = AnyPosition();
  if (other == position) return;
  Trade(signature_[position], input[position], signature_[other], input[other]);
  for (const size_t i : {position, other}) {
    input[i] = Snap(signature_[i], input[i], partner[i], random_);
  }
}

// A small change, which mostly stays in the cell: toward the partner, to a round number, or either
// way. The steps come in all sizes, since the best place may lie at any depth of the digits.
Value Moves::Polished(const Argument& argument, Value value, Value target) {
  if (!HasLengths(argument.type)) return Nearby(argument, value, random_);
  const uint64_t roll = random_.Below(4);
  if (roll == 0) return RoundOff(argument, value, random_);
  const bool approaches = roll > 1 && Gap(value, target) > 1;
  const Steps reach =
      (approaches ? Gap(value, target) : Magnitude(value)) >> (1 + random_.Below(16));
  return argument.Step(value, 1 + random_.UpTo(reach),
                       approaches ? target < value : random_.Coin());
}

}  // namespace setbve::inline auto_strategy

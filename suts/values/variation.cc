#include "suts/values/variation.h"

#include "suts/values/axis.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/text_variation.h"

namespace setbve::inline values {
namespace {

bool HasFixedPlaces(const Argument& argument) {
  return argument.type == Type::kTuple || argument.type == Type::kRecord ||
         argument.type == Type::kEither;
}

Value SampleItem(const Argument& part, int bits, Random& random) {
  if (part.type == Type::kCharacter) return SampleCharacter(part, random);
  if (IsText(part.type) && random.OneIn(3)) return SampleOddItems(part, random);
  if (IsStructured(part.type)) return SampleItems(part, bits, random);
  if (random.OneIn(8)) return SampleSpecial(part, random);
  return random.OneIn(6) ? SampleCompatible(part, random)
                         : SampleSmall(part, 1 + static_cast<int>(random.Below(7)), random);
}

Value VaryItem(const Argument& part, Value item, Random& random, Vocabulary words) {
  if (IsStructured(part.type)) return Edit(part, item, random, words);
  if (part.type == Type::kCharacter || random.OneIn(3)) return SampleItem(part, 0, random);
  return random.OneIn(3) ? SampleSpecial(part, random) : Nearby(part, item, random);
}

// A stretch of at least one item, mostly short. There is one.
std::span<Value> DrawStretch(Items& items, Random& random) {
  const size_t start = random.Below(items.size());
  const size_t length = Low(random.Bituniform(BitLength(items.size())));
  return {&items[start], std::min(length, items.size() - start)};
}

void EraseStretch(Items& items, Random& random) {
  const std::span<Value> stretch = DrawStretch(items, random);
  items.erase(stretch.data(), stretch.data() + stretch.size());
}

void InsertItem(const Argument& argument, Items& items, Random& random, Vocabulary words) {
  const Argument& part = PartOf(argument, items, 0);
  Value item = items.empty() || random.Coin() ? SampleItem(part, 3, random)
                                              : items[random.Below(items.size())];
  if (IsText(part.type) && random.OneIn(3)) {
    item = Pack(part, ItemsOfText(part, SampleWord(words, random)));
  } else if (IsStructured(part.type) && random.Coin()) {
    item = Edit(part, item, random, words);
  }
  items.insert(items.begin() + (random.OneIn(4) ? items.size() : random.Below(items.size() + 1)),
               item);
}

void RepeatStretch(const Argument& argument, Items& items, Random& random) {
  const std::span<Value> stretch = DrawStretch(items, random);
  const size_t times = Low(random.Bituniform(random.OneIn(32) ? 12 : 3));
  Items copies;
  for (size_t i = 0; i < times && items.size() + copies.size() < argument.longest; ++i) {
    copies.insert(copies.end(), stretch.begin(), stretch.end());
  }
  items.insert(stretch.data(), copies.begin(), copies.end());
}

void Rearrange(Items& items, Random& random) {
  switch (random.Below(3)) {
    case 0:
      std::ranges::sort(items);
      break;
    case 1:
      std::ranges::reverse(items);
      break;
    default:
      Value& first = items[random.Below(items.size())];
      std::swap(first, items[random.Below(items.size())]);
  }
}

void EditSequence(const Argument& argument, Items& items, Random& random, Vocabulary words) {
  const uint64_t roll = items.empty() ? 0 : random.Below(16);
  const size_t index = random.Below(items.size());
  if (roll < 4) return InsertItem(argument, items, random, words);
  if (roll < 7) return EraseStretch(items, random);
  if (roll < 9) return RepeatStretch(argument, items, random);
  if (roll == 9) return Rearrange(items, random);
  items[index] = VaryItem(PartOf(argument, items, index), items[index], random, words);
}

}  // namespace

Value SampleItems(const Argument& argument, int bits, Random& random) {
  Items items;
  size_t count = argument.shortest;
  if (argument.type == Type::kEither) {
    items.push_back(random.Below(argument.parts.size()));
  } else if (argument.shortest != argument.longest) {
    count = std::min(
        count + Low(random.Bituniform(std::max(bits, 1))) - static_cast<size_t>(random.OneIn(4)),
        argument.longest);
  }
  const int nested_bits =
      argument.longest > 1 && !HasFixedPlaces(argument) ? std::min(bits - 1, 3) : bits;
  // Ties need items that recur, which independent draws seldom give.
  const size_t distinct =
      argument.type == Type::kList && random.OneIn(3) ? 1 + random.Below(5) : count;
  while (items.size() < count) {
    items.push_back(items.size() < distinct
                        ? SampleItem(PartOf(argument, items, items.size()), nested_bits, random)
                        : Value{items[random.Below(distinct)]});
  }
  return Pack(argument, items);
}

Value SampleOddItems(const Argument& argument, Random& random) {
  if (random.OneIn(8)) return Simplest(argument);
  if (IsText(argument.type) && !random.OneIn(4)) {
    return Pack(argument, ItemsOfText(argument, SampleOddText(random)));
  }
  Items items = ItemsOf(argument, SampleItems(argument, 3, random));
  if (items.empty()) return Simplest(argument);
  if (HasFixedPlaces(argument) || argument.longest == 1 || random.OneIn(3)) {
    const size_t index = argument.type == Type::kEither ? 1 : random.Below(items.size());
    const Argument& part = PartOf(argument, items, index);
    if (part.type != Type::kCharacter) items[index] = SampleSpecial(part, random);
  } else if (random.OneIn(64)) {
    items.resize(argument.longest, Value{items.back()});
  } else {
    RepeatStretch(argument, items, random);
    Rearrange(items, random);
  }
  return Pack(argument, items);
}

Value Edit(const Argument& argument, Value value, Random& random, Vocabulary words) {
  if (IsText(argument.type) && random.OneIn(8)) {
    if (const std::optional<Axis> axis = Axis::Draw(argument, value, random)) {
      return axis->With(value, VaryItem(axis->range(), axis->Read(value), random, {}));
    }
  }
  Items items = ItemsOf(argument, value);
  if (argument.type == Type::kEither && random.OneIn(4)) return SampleItems(argument, 3, random);
  if (HasFixedPlaces(argument) ||
      (argument.type == Type::kOptional && !items.empty() && !random.OneIn(4))) {
    const size_t index = argument.type == Type::kEither ? 1 : random.Below(items.size());
    items[index] = VaryItem(PartOf(argument, items, index), items[index], random, words);
  } else if (argument.type == Type::kOptional && !items.empty()) {
    items.clear();
  } else if (IsText(argument.type) && !random.OneIn(3)) {
    EditText(argument, items, random, words);
  } else {
    EditSequence(argument, items, random, words);
  }
  return Pack(argument, items);
}

Value Splice(const Argument& argument, Value value, Value donor, Random& random) {
  Items items = ItemsOf(argument, value);
  Items given = ItemsOf(argument, donor);
  if (items.empty() || given.empty() || argument.longest == 1 || argument.type == Type::kEither ||
      random.OneIn(8)) {
    return Pack(argument, given);
  }
  if (HasFixedPlaces(argument)) {
    const size_t index = random.Below(items.size());
    items[index] = given[index];
    return Pack(argument, items);
  }
  // Mostly the start of one goes on with the end of the other.
  const size_t start = random.Below(items.size() + 1);
  const bool crosses = !random.OneIn(3);
  const std::span<Value> piece =
      crosses ? std::span(given).subspan(random.Below(given.size())) : DrawStretch(given, random);
  if (crosses && random.Coin()) items.resize(start);
  items.insert(crosses ? items.end() : items.begin() + start, piece.begin(), piece.end());
  return Pack(argument, items);
}

Value Neighbour(const Argument& argument, Value value, Random& random) {
  if (argument.type == Type::kCharacter) return SampleCharacter(argument, random);
  if (!IsStructured(argument.type)) return argument.Step(value, 1, random.Coin());
  Items items = ItemsOf(argument, value);
  const size_t index = argument.type == Type::kEither ? 1 : random.Below(items.size());
  if (argument.shortest == argument.longest ? !items.empty() : !items.empty() && random.OneIn(3)) {
    items[index] = Neighbour(PartOf(argument, items, index), items[index], random);
  } else if (items.size() > argument.shortest &&
             (items.size() == argument.longest || random.Coin())) {
    items.erase(items.begin() + index);
  } else {
    InsertItem(argument, items, random, {});
  }
  return Pack(argument, items);
}

Value Shrink(const Argument& argument, Value value, Random& random) {
  Items items = ItemsOf(argument, value);
  if (items.empty() || random.OneIn(32)) return Simplest(argument);
  if (items.size() > argument.shortest && !random.OneIn(3)) {
    EraseStretch(items, random);
  } else {
    const size_t index = argument.type == Type::kEither ? 1 : random.Below(items.size());
    items[index] = Simplify(PartOf(argument, items, index), items[index], random);
  }
  return Pack(argument, items);
}

}  // namespace setbve::inline values

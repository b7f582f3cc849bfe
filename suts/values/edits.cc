#include "suts/values/edits.h"

#include <numeric>

#include "absl/functional/function_ref.h"
#include "absl/strings/ascii.h"
#include "suts/values/line.h"
#include "suts/values/text_variation.h"

namespace setbve::inline values {
namespace {

constexpr size_t kMostAligned = 24;

// Whether items can come and go, so that they do not pair up by their places.
bool IsSequence(const Argument& argument) {
  return argument.type != Type::kTuple && argument.type != Type::kRecord &&
         argument.type != Type::kEither;
}

size_t Levenshtein(std::span<const Value> a, std::span<const Value> b) {
  if (std::max(a.size(), b.size()) > kMostAligned) return std::max(a.size(), b.size());
  std::array<size_t, kMostAligned + 1> row{};
  std::iota(row.begin(), row.end(), 0);
  for (const Value item : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.size(); ++j) {
      const size_t replaced = diagonal + static_cast<size_t>(item != b[j]);
      diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row[b.size()];
}

std::span<const Value> Differing(const Items& items, const Difference& difference, size_t side) {
  return {items.data() + difference.start, difference.lengths[side]};
}

// Most of two texts is alike, so only the rest is unpacked.
double TextDistance(const Argument& argument, Value a, Value b) {
  std::string_view first = TextOf(argument, a);
  std::string_view second = TextOf(argument, b);
  const auto is_within_character = [&](char byte) {
    return argument.type == Type::kStr && (byte & 0xc0) == 0x80;
  };
  size_t start = std::ranges::mismatch(first, second).in1 - first.begin();
  while (start > 0 && start < first.size() && is_within_character(first[start])) --start;
  first.remove_prefix(start);
  second.remove_prefix(start);
  size_t end = std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first -
               first.rbegin();
  while (end > 0 && is_within_character(first[first.size() - end])) --end;
  first.remove_suffix(end);
  second.remove_suffix(end);
  const auto count = [&](std::string_view text) {
    return text.size() - std::ranges::count_if(text, is_within_character);
  };
  const size_t most = std::max(count(first), count(second));
  if (most <= 1 || first.empty() || second.empty()) return static_cast<double>(most);
  if (std::ranges::all_of(first, absl::ascii_isdigit) &&
      std::ranges::all_of(second, absl::ascii_isdigit)) {
    const std::optional<Axis> axis = Axis::Between(argument, a, b);
    if (axis && Gap(axis->Read(a), axis->Read(b)) == 1) return 1;
  }
  if (most > kMostAligned) return static_cast<double>(most);
  const std::array rests = {ItemsOfText(argument, first), ItemsOfText(argument, second)};
  return static_cast<double>(Levenshtein(rests[0], rests[1]));
}

bool HaveOtherAlternatives(const Argument& argument, const Items& a, const Items& b) {
  return argument.type == Type::kEither && a.front() != b.front();
}

// A row of items that all have one type, as a value that Edit and Shrink can change.
Argument RowLike(const Argument& argument) {
  Argument row = argument;
  row.shortest = 0;
  return row;
}

// The `count` items that two rows share at their front or back are edited as a value of their own.
void EditSharedEnd(const Argument& argument, std::array<Items, 2>& rows, bool front, size_t count,
                   absl::FunctionRef<Value(const Argument&, Value)> change) {
  const Argument row = RowLike(argument);
  const auto offset = [&](const Items& items) { return front ? 0 : items.size() - count; };
  const Items changed =
      ItemsOf(row, change(row, Pack(row, std::span(rows[0].data() + offset(rows[0]), count))));
  for (Items& items : rows) {
    const auto* const first = items.begin() + offset(items);
    items.insert(items.erase(first, first + count), changed.begin(), changed.end());
  }
}

}  // namespace

Difference::Difference(const Items& a, const Items& b)
    : start(std::ranges::mismatch(a, b).in1 - a.begin()),
      lengths{a.size() - start, b.size() - start} {
  while (lengths[0] > 0 && lengths[1] > 0 &&
         a[start + lengths[0] - 1] == b[start + lengths[1] - 1]) {
    --lengths[0];
    --lengths[1];
  }
}

double EditDistance(const Argument& argument, Value a, Value b) {
  if (a == b) return 0;
  if (argument.type == Type::kCharacter || argument.type == Type::kChoice) return 1;
  if (!IsStructured(argument.type)) return ToDouble(Gap(a, b));
  if (IsText(argument.type)) return TextDistance(argument, a, b);
  const Items first = ItemsOf(argument, a);
  const Items second = ItemsOf(argument, b);
  if (HaveOtherAlternatives(argument, first, second)) return 1;
  const Difference difference(first, second);
  if (!IsSequence(argument) || (difference.lengths[0] == 1 && difference.lengths[1] == 1)) {
    double total = 0;
    for (size_t i = difference.start; i < difference.start + difference.lengths[0]; ++i) {
      total += EditDistance(PartOf(argument, first, i), first[i], second[i]);
    }
    return total;
  }
  return static_cast<double>(
      Levenshtein(Differing(first, difference, 0), Differing(second, difference, 1)));
}

bool IsLower(const Argument& argument, Value a, Value b) {
  if (!IsStructured(argument.type)) return a < b;
  const std::optional<Axis> axis = Axis::Between(argument, a, b);
  return axis ? axis->Read(a) < axis->Read(b) : a < b;
}

Value Halfway(const Argument& argument, Value a, Value b) {
  if (const std::optional<Axis> axis = Axis::Between(argument, a, b)) {
    const auto [low, high] = std::minmax({axis->Read(a), axis->Read(b)});
    if (Gap(low, high) < 2 || axis->range().type == Type::kChoice) return b;
    const Value middle = axis->With(a, Bisect(axis->range().type, low, high));
    return middle == a ? b : middle;
  }
  if (a == b) return b;
  Items first = ItemsOf(argument, a);
  const Items second = ItemsOf(argument, b);
  const auto [start, lengths] = Difference(first, second);
  if (HaveOtherAlternatives(argument, first, second) || lengths[0] + lengths[1] < 2 ||
      (IsText(argument.type) && lengths[0] == 1 && lengths[1] == 1)) {
    return b;
  }
  if (lengths[0] == 1 && lengths[1] == 1) {
    first[start] = Halfway(PartOf(argument, first, start), first[start], second[start]);
  } else {
    const auto* const at =
        first.erase(first.begin() + start, first.begin() + start + lengths[0] / 2);
    first.insert(at, second.begin() + start, second.begin() + start + lengths[1] / 2);
  }
  const Value middle = Pack(argument, first);
  return middle == a ? b : middle;
}

bool LookBetweenDigits(const Argument& argument, Value& a, Value& b, Random& random) {
  const std::optional<Axis> axis =
      IsText(argument.type) ? Axis::Between(argument, a, b) : std::nullopt;
  if (!axis || Gap(axis->Read(a), axis->Read(b)) != 1) return false;
  if (axis->Read(b) < axis->Read(a)) std::swap(a, b);
  Items items = ItemsOf(argument, a);
  const size_t start = Difference(items, ItemsOf(argument, b)).start;
  const auto* const end = std::find_if(items.begin() + start, items.end(),
                                       [](Value item) { return item < '0' || item > '9'; });
  const Items fraction = ItemsOfText(argument, SampleFraction(random));
  items.insert(end, fraction.begin(), fraction.end());
  b = Pack(argument, items);
  return true;
}

void EditAround(const Argument& argument, Value& a, Value& b, bool simpler, Random& random) {
  if (!IsStructured(argument.type)) return;
  std::array rows = {ItemsOf(argument, a), ItemsOf(argument, b)};
  if (HaveOtherAlternatives(argument, rows[0], rows[1])) return;
  const auto [start, lengths] = Difference(rows[0], rows[1]);
  const auto change = [&](const Argument& part, Value value) {
    return simpler ? Simplify(part, value, random) : Nearby(part, value, random);
  };
  const size_t shared = rows[0].size() - lengths[0];
  const size_t index = random.Below(rows[0].size());
  const bool is_within = lengths[0] == 1 && lengths[1] == 1 && !IsText(argument.type);
  if (is_within && (shared == 0 || index == start || argument.type == Type::kEither)) {
    EditAround(PartOf(argument, rows[0], start), rows[0][start], rows[1][start], simpler, random);
  } else if (!IsSequence(argument)) {
    if (rows[0][index] != rows[1][index] || (argument.type == Type::kEither && index == 0)) return;
    rows[0][index] = rows[1][index] = change(PartOf(argument, rows[0], index), rows[0][index]);
  } else if (simpler && random.OneIn(4) && lengths[0] + lengths[1] > 0) {
    // What is put in or taken out may be simpler too.
    Items& longer = rows[lengths[1] > 0 && (lengths[0] == 0 || random.Coin()) ? 1 : 0];
    longer[start] = change(PartOf(argument, longer, start), longer[start]);
  } else {
    const bool front = random.Below(shared + 1) < start || (shared == 0 && random.Coin());
    EditSharedEnd(argument, rows, front, front ? start : shared - start, change);
  }
  a = Pack(argument, rows[0]);
  b = Pack(argument, rows[1]);
}

}  // namespace setbve::inline values

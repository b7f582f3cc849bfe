#include "suts/values/axis.h"

#include "suts/base/decimal.h"

namespace setbve::inline values {
namespace {

constexpr size_t kMostDigits = 30;

const Argument& DigitsRange() {
  static const Argument range = {"", Type::kI128, 0,
                                 static_cast<Value>(kPowersOfTen[kMostDigits] - 1)};
  return range;
}

const Argument& LengthRange() {
  static const Argument range = {"", Type::kI32, 0, kMaxLength};
  return range;
}

bool IsDigitItem(Value item) { return item >= '0' && item <= '9'; }

size_t StartOfDigits(const Items& items, size_t at) {
  while (at > 0 && IsDigitItem(items[at - 1])) --at;
  return at;
}

size_t EndOfDigits(const Items& items, size_t at) {
  while (at < items.size() && IsDigitItem(items[at])) ++at;
  return at;
}

// The least number of digits with which the run at `start` is written.
size_t PaddedWidth(const Items& items, size_t start) {
  return items[start] == '0' ? EndOfDigits(items, start) - start : 1;
}

}  // namespace

std::optional<Axis> Axis::Draw(const Argument& argument, Value value, Random& random) {
  Axis axis(argument);
  while (IsStructured(axis.range_->type)) {
    const Argument& whole = *axis.range_;
    const Items items = ItemsOf(whole, value);
    size_t index = whole.type == Type::kEither ? 1 : random.Below(items.size());
    if (IsText(whole.type)) {
      index = std::find_if(items.begin() + index, items.end(), IsDigitItem) - items.begin();
    }
    if (index == items.size() || (whole.shortest != whole.longest && random.OneIn(4))) {
      axis.form_ = Form::kLength;
      axis.range_ = &LengthRange();
      return whole.shortest != whole.longest ? std::optional(axis) : std::nullopt;
    }
    if (IsText(whole.type)) {
      return axis.FindDigitsBetween(items, items, index) ? std::optional(axis) : std::nullopt;
    }
    axis.trail_.push_back(index);
    axis.range_ = &PartOf(whole, items, index);
    value = items[index];
  }
  return axis.range_->IsFixed() ? std::nullopt : std::optional(axis);
}

std::optional<Axis> Axis::Between(const Argument& argument, Value a, Value b) {
  Axis axis(argument);
  while (a != b && IsStructured(axis.range_->type)) {
    const Argument& whole = *axis.range_;
    const Items first = ItemsOf(whole, a);
    const Items second = ItemsOf(whole, b);
    const auto [mine, theirs] = std::ranges::mismatch(first, second);
    const size_t index = mine - first.begin();
    if (IsText(whole.type)) {
      return axis.FindDigitsBetween(first, second, index) ? std::optional(axis) : std::nullopt;
    }
    if (first.size() != second.size() || index == first.size() ||
        (whole.type == Type::kEither && index == 0) ||
        !std::equal(mine + 1, first.end(), theirs + 1)) {
      return std::nullopt;
    }
    axis.trail_.push_back(index);
    axis.range_ = &PartOf(whole, first, index);
    std::tie(a, b) = std::pair(*mine, *theirs);
  }
  return a != b ? std::optional(axis) : std::nullopt;
}

std::optional<Axis> Axis::LengthBetween(const Argument& argument, Value a, Value b) {
  Axis axis(argument);
  while (a != b && IsStructured(axis.range_->type)) {
    const Argument& whole = *axis.range_;
    const Items first = ItemsOf(whole, a);
    const Items second = ItemsOf(whole, b);
    if (first.size() != second.size() && whole.type != Type::kOptional) {
      axis.form_ = Form::kLength;
      axis.range_ = &LengthRange();
      return axis;
    }
    const std::optional<size_t> index =
        first.size() == second.size() ? SoleDifference(first, second) : std::nullopt;
    if (!index) break;
    axis.trail_.push_back(*index);
    axis.range_ = &PartOf(whole, first, *index);
    std::tie(a, b) = std::pair(first[*index], second[*index]);
  }
  return std::nullopt;
}

bool Axis::FindDigitsBetween(const Items& a, const Items& b, size_t first_difference) {
  const size_t start = StartOfDigits(a, first_difference);
  const size_t a_end = EndOfDigits(a, start);
  const size_t b_end = EndOfDigits(b, start);
  if (std::min(a_end, b_end) == start || std::max(a_end, b_end) - start > kMostDigits ||
      !std::equal(a.begin() + a_end, a.end(), b.begin() + b_end, b.end())) {
    return false;
  }
  form_ = Form::kDigits;
  range_ = &DigitsRange();
  first_digit_ = start;
  least_digits_ = std::max(PaddedWidth(a, start), PaddedWidth(b, start));
  // 7 and 007 are one number, so no line runs between them.
  const auto fits = [&](const Items& items, size_t end) {
    return items[start] == '0' ? end - start == least_digits_ : end - start >= least_digits_;
  };
  return fits(a, a_end) && fits(b, b_end);
}

Value Axis::Read(Value value) const {
  const Argument* part = argument_;
  for (const size_t index : trail_) {
    const Items items = ItemsOf(*part, value);
    if (index >= items.size()) return range_->Clamp(0);
    value = items[index];
    part = &PartOf(*part, items, index);
  }
  if (form_ == Form::kWhole) return range_->Clamp(value);
  const Items items = ItemsOf(*part, value);
  if (form_ == Form::kLength) return items.size();
  Value number = 0;
  const size_t end = std::min(EndOfDigits(items, first_digit_), first_digit_ + kMostDigits);
  for (size_t i = first_digit_; i < end; ++i) number = 10 * number + (items[i] - '0');
  return number;
}

Value Axis::With(const Argument& argument, Value value, size_t depth, Value number) const {
  // A forgotten value, or a set that has sorted itself anew, may no longer have the number.
  if (!IsStructured(argument.type)) return &argument == range_ ? number : value;
  Items items = ItemsOf(argument, value);
  if (depth < trail_.size()) {
    const size_t index = trail_[depth];
    if (index >= items.size()) return value;
    items[index] = With(PartOf(argument, items, index), items[index], depth + 1, number);
  } else if (form_ == Form::kLength && argument.shortest != argument.longest) {
    const Value filler = IsText(argument.type) ? 'a' : Simplest(argument.parts.front());
    items.resize(std::min<size_t>(number, argument.longest),
                 items.empty() ? filler : Value{items.back()});
  } else if (form_ == Form::kDigits && IsText(argument.type) && first_digit_ < items.size()) {
    std::string digits = Decimal(number);
    digits.insert(0, least_digits_ - std::min(least_digits_, digits.size()), '0');
    const auto* const at =
        items.erase(items.begin() + first_digit_, items.begin() + EndOfDigits(items, first_digit_));
    items.insert(at, digits.begin(), digits.end());
  }
  return Pack(argument, items);
}

}  // namespace setbve::inline values

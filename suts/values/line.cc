#include "suts/values/line.h"

#include <cassert>
#include <charconv>
#include <cmath>

#include "absl/time/civil_time.h"
#include "suts/base/dispatch.h"
#include "suts/values/edits.h"
#include "suts/values/leaves.h"
#include "suts/values/notation.h"
#include "suts/values/text_variation.h"

namespace setbve::inline values {
namespace {

constexpr int64_t kPlainYear = 2000;

double Log2(Steps x) { return std::log2(ToDouble(x) + 1); }

double FloatComplexity(Type type, Value value) {
  const double size = std::abs(ToFloat(type, value));
  if (size == 0) return 0;
  if (!std::isfinite(size)) return std::isnan(size) ? 12 : 11;
  std::array<char, 32> text{};
  const auto format = std::chars_format::scientific;
  char* const end =
      type == Type::kF32
          ? std::to_chars(text.begin(), text.end(), static_cast<float>(size), format).ptr
          : std::to_chars(text.begin(), text.end(), size, format).ptr;
  const auto digits = static_cast<double>(
      std::max<ptrdiff_t>(std::find(text.begin(), end, 'e') - text.begin() - 1, 1));
  const double scale = std::abs(std::log2(size));
  return 1 + 1.5 * (digits - 1) + (size < 1 ? 1.2 : 1) * std::min(scale, 60 + scale / 16);
}

absl::CivilSecond CivilOf(Type type, Value value) {
  return absl::CivilSecond(1970) +
         static_cast<int64_t>(value) * (type == Type::kDate ? kSecondsPerDay : 1);
}

// The start of 2000 is simplest, and then the starts of years, months and days near it.
double MomentComplexity(Type type, Value value) {
  const absl::CivilSecond time = CivilOf(type, value);
  const double years = std::log2(1 + std::abs(time.year() - kPlainYear));
  return 2 * years + (time.year() < kPlainYear ? 0.75 : 0) +
         std::log2(time.month() * time.day()) / 2 +
         std::log2((1 + time.hour()) * (1 + time.minute()) * (1 + time.second())) / 2;
}

Value SimplerMoment(Type type, Value value, Random& random) {
  const absl::CivilSecond time = CivilOf(type, value);
  std::array<int64_t, 6> fields = {time.year(), time.month(),  time.day(),
                                   time.hour(), time.minute(), time.second()};
  constexpr std::array<int64_t, 6> kPlainest = {kPlainYear, 1, 1, 0, 0, 0};
  const size_t field = random.Below(type == Type::kDate ? 3 : 6);
  if (random.Coin()) {
    std::copy(kPlainest.begin() + field, kPlainest.end(), fields.begin() + field);
  } else {
    fields[field] = kPlainest[field] + (random.Coin() ? 0 : (fields[field] - kPlainest[field]) / 2);
  }
  const int64_t seconds = std::make_from_tuple<absl::CivilSecond>(fields) - absl::CivilSecond(1970);
  return seconds / (type == Type::kDate ? kSecondsPerDay : 1);
}

// By number of digits: the least and the greatest magnitude.
constexpr auto kBands = [] {
  std::array<std::pair<Value, Value>, 40> bands{};
  for (size_t digits = 1; digits < bands.size(); ++digits) {
    bands[digits] = {digits == 1 ? 0 : kPowersOfTen[digits - 1],
                     digits == 39 ? kMaxValue : static_cast<Value>(kPowersOfTen[digits] - 1)};
  }
  return bands;
}();

SETBVE_HOT_LOOP Value SnapInteger(Value value, Value target, uint64_t random_bits) {
  const auto [least, most] = kBands[DigitCount(Magnitude(value))];
  const uint64_t is_negative = LessMask(value, 0);
  const Value nearest = Clamp(target, Select(is_negative, -most, least),
                              Select(is_negative, -least - Value{least == 0}, most));
  // Three times in eight it is exact. Else it stays short by at most 2^-9 to 2^-24 of the gap.
  const uint64_t is_exact = LessMask(random_bits >> 4 & 7, 3);
  const auto slack = static_cast<Value>(Gap(nearest, target) >> (9 + random_bits % 16));
  const Value reach = Select(is_exact, 0, Clamp(slack, 0, Magnitude(nearest) / 2));
  return Move(nearest, Interpolate(0, reach, random_bits), LessMask(nearest, target) != 0);
}

SETBVE_HOT_LOOP Value RelengthInteger(Value value, int change, Random& random) {
  // A change of sign keeps the length if it costs or gives a digit.
  const bool negative = (value < 0) != random.OneIn(6);
  const auto [least, most] =
      kBands[std::clamp(DecimalLength(value) + change - static_cast<int>(negative), 1, 39)];
  return Move(0, random.Between(least, most), negative);
}

}  // namespace

double Complexity(Type type, Value value) {
  if (IsStructured(type)) return HandleFacts(value).complexity;
  if (IsMoment(type)) return MomentComplexity(type, value);
  const double sign = value < 0 ? 0.75 : 0;
  if (IsFloat(type)) return sign + FloatComplexity(type, value);
  const Steps to_extreme = Gap(value, value < 0 ? LowestOf(type) : HighestOf(type));
  const double by_size = Log2(Magnitude(value));
  return sign + (to_extreme < 4 ? std::min(by_size, 20 + Log2(to_extreme)) : by_size);
}

double Complexity(const Argument& argument, Value value) {
  const double plain = Complexity(argument.type, value);
  if (!argument.typical) return plain;
  if (value == *argument.typical) return 0;
  if (IsStructured(argument.type)) return 0.5 + plain;
  // A date has no size, so its scale is a year.
  const double scale = IsMoment(argument.type)
                           ? 365.0 * (argument.type == Type::kDate ? 1 : kSecondsPerDay)
                           : 1 + std::abs(ToNumber(argument.type, *argument.typical));
  const double away = std::abs(Span(argument.type, *argument.typical, value)) / scale;
  return 0.5 + plain / 4 + std::fmin(4 * std::log2(1 + away), 8 + plain);
}

double Complexity(const Signature& signature, Input input) {
  double total = 0;
  for (size_t i = 0; i < input.size(); ++i) total += Complexity(signature[i], input[i]);
  return total;
}

Value Bisect(Type type, Value low, Value high) {
  if (low < 0 && high > 0) return 0;
  if (high == 0) return -1;
  if (IsFloat(type)) {  // The line of floats is logarithmic already, but half of it lies below 1.
    for (const double landmark : {1.0, 0x1p-32, 0x1p64}) {
      const Value middle = FromFloat(type, high > 0 ? landmark : -landmark);
      if (low < middle && middle < high) return middle;
    }
    return Midpoint(low, high);
  }
  const int shorter = BitLength(Magnitude(high > 0 ? low : high));
  const int longer = BitLength(Magnitude(high > 0 ? high : low));
  if (longer - shorter < 3) return Midpoint(low, high);
  return Move(0, Steps{1} << ((shorter + longer) / 2 - static_cast<int>(shorter > 0)), high < 0);
}

double Span(Type type, Value from, Value to) {
  if (IsFloat(type)) return ToFloat(type, to) - ToFloat(type, from);
  return to < from ? -ToDouble(Gap(from, to)) : ToDouble(Gap(from, to));
}

Value Shift(const Argument& argument, Value from, double amount) {
  Steps steps = ToSteps(std::fmin(std::round(std::abs(amount)), 0x1p126));
  if (IsFloat(argument.type)) {
    steps = Gap(from, FromFloat(argument.type, ToFloat(argument.type, from) + amount));
  }
  return argument.Step(from, std::max<Steps>(steps, 1), std::signbit(amount));
}

Value Nearby(const Argument& argument, Value value, Random& random) {
  if (argument.type == Type::kCharacter) return SampleCharacter(argument, random);
  if (IsStructured(argument.type)) {
    return random.Coin() ? Neighbour(argument, value, random) : Edit(argument, value, random);
  }
  if (IsFloat(argument.type) && random.Coin()) {
    const double step = std::pow(10.0, static_cast<double>(random.Below(6)) - 3);
    const double moved =
        std::round(ToFloat(argument.type, value) / step) + (random.Coin() ? 1 : -1);
    return argument.Clamp(
        FromFloat(argument.type, step < 1 ? moved / std::round(1 / step) : moved * step));
  }
  const int bits =
      IsFloat(argument.type) ? WidthOf(argument.type) - 8 : BitLength(Magnitude(value)) + 2;
  return argument.Step(value, random.Coin() ? 1 : random.Bituniform(std::min(bits, 127)),
                       random.Coin());
}

Value Simplify(const Argument& argument, Value value, Random& random) {
  if (argument.typical && random.Coin()) return *argument.typical;
  if (argument.type == Type::kCharacter) return argument.Clamp(SimplerCharacter(value, random));
  if (IsStructured(argument.type)) return Shrink(argument, value, random);
  if (IsMoment(argument.type)) return argument.Clamp(SimplerMoment(argument.type, value, random));
  const uint64_t choice = random.Below(8);
  const std::array<int, 4> simplest = {0, 1, 2, -1};
  if (IsFloat(argument.type)) {
    const double number = ToFloat(argument.type, value);
    const std::array<double, 4> nearer = {std::round(number), std::round(number * 10) / 10,
                                          std::round(number / 10), -number};
    return argument.Clamp(
        FromFloat(argument.type, choice < 4 ? simplest[choice] : nearer[choice - 4]));
  }
  const std::array<Value, 4> nearer = {value / 2,
                                       value >> random.Below(BitLength(Magnitude(value)) | 1),
                                       Move(value, 1, value > 0), -std::max(value, -kMaxValue)};
  return argument.Clamp(choice < 4 ? simplest[choice] : nearer[choice - 4]);
}

bool IsLandmark(Value value) {
  return value >= -20 && value <= 2400 && (value <= 130 || value % 100 == 0);
}

Value SampleLandmark(Random& random) {
  return random.OneIn(6) ? 100 * static_cast<Value>(random.Below(25))
                         : static_cast<Value>(random.Below(151)) - 20;
}

std::optional<double> OffsetFromPower(Type type, Value value, int base) {
  if (IsFloat(type) || !IsNumber(type) || value < 8 || value >= Value{1} << 53) return std::nullopt;
  const double number = ToNumber(type, value);
  const double offset = number - std::pow(base, std::round(std::log(number) / std::log(base)));
  if (std::abs(offset) > 1 + 1e-9 * number) return std::nullopt;
  return offset;
}

uint64_t Quantise(Type type, Value value, int bits) {
  if (IsStructured(type)) {
    const HandleFacts facts(value);
    return HashOf(facts.classes, Quantise(Type::kI64, facts.count, bits));
  }
  const Steps size = Magnitude(value);
  const int mantissa = type == Type::kF32 ? 24 : 53;
  const int dropped = std::max((IsFloat(type) ? mantissa : BitLength(size)) - bits, 0);
  return HashOf(value < 0, dropped, Low(size >> dropped));
}

Value Snap(const Argument& argument, Value value, Value target, Random& random) {
  if (IsStructured(argument.type)) return Halfway(argument, value, target);
  if (IsFloat(argument.type) || value == target) return target;
  return argument.Clamp(SnapInteger(value, target, random.Bits()));
}

Value RoundOff(const Argument& argument, Value value, Random& random) {
  assert(HasLengths(argument.type));
  const int dropped = DigitCount(Magnitude(value)) - 1 - static_cast<int>(random.Below(5));
  const Steps unit = kPowersOfTen[std::max(dropped, 0)];
  const Steps size = Magnitude(value) / unit * unit + random.Below(3) * unit / 2;
  const Steps kept = std::min<Steps>(size - std::min<Steps>(size, random.Below(2)), kMaxValue);
  return argument.Clamp(Move(0, kept, value < 0));
}

Value Relength(const Argument& argument, Value value, int change, Random& random) {
  return HasLengths(argument.type) ? argument.Clamp(RelengthInteger(value, change, random))
                                   : Nearby(argument, value, random);
}

}  // namespace setbve::inline values

#include "suts/values/sampling.h"

#include <cmath>

#include "suts/base/dispatch.h"
#include "suts/values/leaves.h"
#include "suts/values/notation.h"
#include "suts/values/variation.h"

namespace setbve::inline values {
namespace {

// One of bool, then signed and unsigned 8, 16, 32, 64 and 128 bits.
Value CompatibleInteger(int width, Random& random) {
  const uint64_t types = width == 1 ? 1 : 2 * std::countr_zero(static_cast<unsigned>(width)) - 3;
  const uint64_t type = random.Below(types);
  const Steps bits = random.WideBits();
  if (type == 0) return static_cast<Value>(bits & 1);
  const int type_width = 4 << ((type + 1) / 2);
  const bool is_signed = type % 2 == 1;
  const int value_bits = type_width - static_cast<int>(is_signed);
  const int kept = static_cast<int>(random.Below(value_bits + 1));
  // Only an unsigned 128-bit value can be off the line; it is drawn as a signed one.
  const Steps size = bits >> 1 >> (127 - std::min(kept, 127));
  const bool negative = (is_signed || kept == 128) && (bits & 1) != 0;
  return static_cast<Value>(size) ^ -Value{negative};
}

double RandomSign(double number, Random& random) { return random.OneIn(3) ? -number : number; }

// Up to four digits, mostly of an everyday size. Both factors are exact, so the result is the
// double nearest to that decimal.
double ShortDecimal(Random& random) {
  const auto digits = static_cast<double>(random.Below(Low(kPowersOfTen[1 + random.Below(4)])));
  const double scale = ToDouble(kPowersOfTen[random.Below(random.Coin() ? 4 : 23)]);
  return RandomSign(random.Coin() ? digits / scale : digits * scale, random);
}

Value SpecialInteger(const Argument& argument, Random& random) {
  const int bits =
      std::max(1, BitLength(std::max(Magnitude(argument.low), Magnitude(argument.high))));
  const Value nudge = static_cast<Value>(random.Below(3)) - 1;
  const auto near = [&](Steps size) {
    const Value value = static_cast<Value>(std::min<Steps>(size, kMaxValue - 1)) + nudge;
    return argument.low < 0 && random.OneIn(3) ? -value : value;
  };
  switch (random.Below(8)) {
    case 0:
    case 1:
      return nudge;
    case 2:
      return near(random.Below(13));
    case 3:
      return near(random.Bituniform(std::min(bits, 12)));
    case 4:
      return argument.Step(argument.low, static_cast<Steps>(random.OneIn(3)), false);
    case 5:
      return argument.Step(argument.high, static_cast<Steps>(random.OneIn(3)), true);
    case 6:
      return near(Steps{1} << random.Below(bits));
    default:
      return near(kPowersOfTen[random.Below(DigitCount(Steps{1} << (bits - 1)))]);
  }
}

// Beside the start of a month: mostly of recent years, or else of a century.
[[gnu::noinline]] Value SpecialMoment(const Argument& argument, Random& random) {
  const auto year = static_cast<int64_t>(random.OneIn(4) ? 100 * (15 + random.Below(10))
                                                         : 1965 + random.Below(80));
  const int month =
      random.Coin() ? 1 + static_cast<int>(random.Below(12)) : (random.Coin() ? 1 : 3);
  const Value unit = argument.type == Type::kDate ? 1 : kSecondsPerDay;
  return FirstOfMonth(year, month) * unit -
         (random.Coin() ? 1 : unit) * static_cast<Value>(random.Below(3));
}

Value SpecialFloat(const Argument& argument, Random& random) {
  const auto near = [&](double number) {
    const Value nudge = random.Coin() ? 0 : static_cast<Value>(random.Below(3)) - 1;
    return FromFloat(argument.type, RandomSign(number, random)) + nudge;
  };
  const auto exponent = [&](int usual, int most) {
    const int reach = random.OneIn(4) ? most : usual;
    return static_cast<int>(random.Below(2 * reach + 1)) - reach;
  };
  switch (random.Below(8)) {
    case 0:
      return near(0);
    case 1:
      return near(1);
    case 2:
      return near(static_cast<double>(random.Below(25)) / 2);
    case 3:
      return random.OneIn(3) ? argument.high : near(INFINITY);
    case 4:
      return random.Coin() ? argument.low : near(ShortDecimal(random));
    case 5:
      return near(std::ldexp(1.0, exponent(64, 1074)));
    default:
      return near(std::pow(10.0, exponent(21, 308)));
  }
}

Value CompatibleFloat(const Argument& argument, Random& random) {
  switch (random.Below(8)) {
    case 0:
      return SpecialFloat(argument, random);
    case 1:
      return random.Between(argument.low, argument.high);
    case 2:
    case 3:
      return FromFloat(argument.type, static_cast<double>(CompatibleInteger(64, random)));
    case 4: {
      const double size = std::exp2(random.Unit() * 80 - 24);
      return FromFloat(argument.type, RandomSign(size, random));
    }
    default:
      return FromFloat(argument.type, ShortDecimal(random));
  }
}

// A range far from zero rejects nearly every draw, so a few misses end in a uniform one.
template <typename Draw>
Value WithinRange(const Argument& argument, Random& random, Draw draw) {
  for (int attempt = 0; attempt < 8 && !argument.IsFixed(); ++attempt) {
    const Value value = draw();
    if (argument.Holds(value)) return value;
  }
  return SampleUniform(argument, random);
}

}  // namespace

Value SampleCompatible(const Argument& argument, Random& random) {
  if (IsStructured(argument.type)) return SampleItems(argument, random.OneIn(16) ? 8 : 4, random);
  return WithinRange(argument, random, [&] {
    return IsFloat(argument.type) ? CompatibleFloat(argument, random)
                                  : CompatibleInteger(WidthOf(argument.type), random);
  });
}

Value SampleUniform(const Argument& argument, Random& random) {
  if (IsStructured(argument.type)) return SampleItems(argument, 6, random);
  if (IsFloat(argument.type)) {
    const double low = ToFloat(argument.type, argument.low);
    const double width = ToFloat(argument.type, argument.high) - low;
    if (std::isfinite(width)) {
      return argument.Clamp(FromFloat(argument.type, low + width * random.Unit()));
    }
  }
  if (argument.low == kMinValue && argument.high == kMaxValue) {
    return static_cast<int64_t>(random.Bits());
  }
  return random.Between(argument.low, argument.high);
}

Value SampleSpecial(const Argument& argument, Random& random) {
  if (IsStructured(argument.type)) return SampleOddItems(argument, random);
  return WithinRange(argument, random, [&] {
    if (IsMoment(argument.type) && !random.OneIn(4)) return SpecialMoment(argument, random);
    return IsFloat(argument.type) ? SpecialFloat(argument, random)
                                  : SpecialInteger(argument, random);
  });
}

Value SampleSmall(const Argument& argument, int bits, Random& random) {
  if (IsStructured(argument.type)) return SampleItems(argument, std::min(1 + bits / 2, 5), random);
  const Steps size = random.Bituniform(bits) - static_cast<Steps>(random.OneIn(4));
  const Value day = argument.type == Type::kDatetime && random.Coin() ? kSecondsPerDay : 1;
  Value value = Move(0, size, random.OneIn(5)) * day;
  if (IsMoment(argument.type)) {
    value += FirstOfMonth(2000, 1) * (argument.type == Type::kDate ? 1 : kSecondsPerDay);
  }
  if (IsFloat(argument.type)) value = FromFloat(argument.type, static_cast<double>(value));
  if (argument.Holds(value)) return value;
  if (IsFloat(argument.type) || size > Gap(argument.low, argument.high)) {
    return SampleUniform(argument, random);
  }
  return argument.Step(argument.Clamp(0), size, argument.high <= 0);
}

SETBVE_HOT_LOOP void SampleInputs(const Signature& signature, Sampling sampling, Random& random,
                                  std::span<Value> inputs) {
  for (auto value = inputs.begin(); value != inputs.end();) {
    for (const Argument& argument : signature) {
      *value++ = sampling == Sampling::kCompatible ? SampleCompatible(argument, random)
                                                   : SampleUniform(argument, random);
    }
  }
}

}  // namespace setbve::inline values

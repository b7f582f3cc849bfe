#include "archive/edges/effect.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "absl/strings/str_format.h"

namespace setbve {
namespace {

using testing::ElementsAre;
using testing::IsNan;
using Form = Effect::Form;

// Of the edge between `place` and the next value, with far points `down` and `up` from it.
Effect TextEffect(Type type, const std::function<std::string(double)>& function, double place,
                  double down, double up) {
  const auto value = [&](double x) {
    return IsFloat(type) ? FromFloat(type, x) : Value{std::llround(x)};
  };
  const auto pair = [&](double share) {
    OwnedPair made;
    made.values = {value(place - share * down), value(place + share * up) + 1};
    for (const size_t side : {0, 1}) {
      made.outcomes[side] = OwnedOutcome({function(ToNumber(type, made.values[side])), {}});
    }
    return made;
  };
  const Argument argument = Argument::Whole("x", type);
  return EffectAt({0, Axis(argument)}, pair(0).View(), pair(1.0 / 16).View(), pair(1).View());
}

Effect NumberEffect(Type type, const std::function<double(double)>& function, double place,
                    double down, double up) {
  return TextEffect(
      type, [&](double x) { return absl::StrFormat("%.17g", function(x)); }, place, down, up);
}

TEST(EffectAt, GivesTheSlopesOfABendUnderRounding) {
  const auto tax = [](double x) { return std::floor(0.1 * x + 0.02 * std::max(x - 11600, 0.0)); };
  for (const Type type : {Type::kI64, Type::kF64}) {
    const Effect effect = NumberEffect(type, tax, 11600, 11593, 35549);
    EXPECT_EQ(effect.form, Form::kBend);
    EXPECT_THAT(effect.slopes, ElementsAre(0.1, 0.12));
  }
}

TEST(EffectAt, FindsNoneAnywhereOnARoundedLine) {
  for (const double slope : {0.013, 0.5, 0.9993, 1.5, 41.37}) {
    const auto line = [&](double x) { return std::floor(slope * x); };
    for (int place = 5000; place < 5100; ++place) {
      ASSERT_EQ(NumberEffect(Type::kI64, line, place, 3001, 4003).form, Form::kNone) << slope;
    }
  }
}

TEST(EffectAt, TakesAFloatsRoundingStepForNone) {
  const auto cents = [](double x) { return std::floor(x * 100) / 100; };
  EXPECT_EQ(NumberEffect(Type::kF64, cents, std::nextafter(64.0, 0), 50.3, 70.7).form, Form::kNone);
}

TEST(EffectAt, FindsAJumpOfOneWhereTheResultIsExact) {
  const auto tier = [](double x) { return x > 70 ? 2 : 1; };
  const auto storey = [](double x) { return x > 12 ? x + 1 : x; };
  EXPECT_EQ(NumberEffect(Type::kI64, tier, 70, 70, 15).form, Form::kJump);
  EXPECT_EQ(NumberEffect(Type::kF64, tier, 70, 70, 15).form, Form::kJump);
  EXPECT_EQ(NumberEffect(Type::kI64, tier, 70, 0, 0).form, Form::kJump);
  EXPECT_EQ(NumberEffect(Type::kI64, storey, 12, 11, 80).form, Form::kJump);
}

TEST(EffectAt, FindsAJumpWhereBothOutcomesAreEqual) {
  const Effect effect = NumberEffect(
      Type::kI64, [](double x) { return x * (x < 10 ? 100 : 90); }, 9, 9, 89);
  EXPECT_EQ(effect.form, Form::kJump);
  EXPECT_THAT(effect.slopes, ElementsAre(100, 90));
}

TEST(EffectAt, GivesTheSlopesOfAFloatsBendAtZeroHeight) {
  const Effect effect = NumberEffect(
      Type::kF64, [](double x) { return std::max(x - 37.5, 0.0) * 1.7; }, 37.5, 30.1, 1000.0 / 7);
  EXPECT_EQ(effect.form, Form::kBend);
  EXPECT_THAT(effect.slopes, ElementsAre(0, 1.7));
}

TEST(EffectAt, TellsASmoothCurveFromACappedOne) {
  const Effect smooth = NumberEffect(
      Type::kI64, [](double x) { return x * x; }, 500, 400, 400);
  EXPECT_EQ(smooth.form, Form::kNone);
  EXPECT_THAT(smooth.slopes, ElementsAre(IsNan(), IsNan()));
  const Effect capped = NumberEffect(
      Type::kI64, [](double x) { return std::min(x * x, 250'000.0); }, 500, 400, 400);
  EXPECT_EQ(capped.form, Form::kBend);
  EXPECT_THAT(capped.slopes, ElementsAre(IsNan(), 0));
}

TEST(EffectAt, UsesTheFarPointOfAShortSide) {
  const Effect effect = NumberEffect(
      Type::kI64, [](double x) { return std::min(x, 4.0); }, 4, 3, 100);
  EXPECT_EQ(effect.form, Form::kBend);
  EXPECT_THAT(effect.slopes, ElementsAre(1, 0));
}

TEST(EffectAt, ReadsEachNumberOfAText) {
  const auto bill = [](double x) {
    return x > 900 ? "call us" : absl::StrFormat("%g kg cost %g", x, 3 * std::min(x, 200.0));
  };
  const Effect effect = TextEffect(Type::kI64, bill, 200, 190, 1600);
  EXPECT_EQ(effect.form, Form::kBend);
  EXPECT_THAT(effect.slopes, ElementsAre(3, 0));
  EXPECT_EQ(TextEffect(Type::kI64, bill, 900, 100, 100).form, Form::kChange);
  EXPECT_EQ(TextEffect(Type::kI64, bill, 950, 10, 10).form, Form::kNone);
}

}  // namespace
}  // namespace setbve

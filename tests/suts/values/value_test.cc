#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <charconv>
#include <cmath>
#include <set>

#include "suts/base/decimal.h"
#include "suts/binding/binding.h"
#include "suts/study/writer.h"
#include "suts/values/sampling.h"

namespace setbve {
namespace {

Value AnyValue(uint64_t seed) {
  Random random(seed);
  const Argument whole = Argument::Whole("x", Type::kI128);
  return random.Coin() ? SampleCompatible(whole, random) : SampleSpecial(whole, random);
}

TEST(Value, PrintsAsTheStandardLibraryDoes) {
  for (uint64_t seed = 0; seed < 50'000; ++seed) {
    const Value value = AnyValue(seed);
    std::array<char, 48> buffer{};
    const std::string expected(buffer.data(),
                               std::to_chars(buffer.begin(), buffer.end(), value).ptr);
    ASSERT_EQ(Decimal(value), expected);
    ASSERT_EQ(DecimalLength(value), expected.size());
    ASSERT_EQ(study::NearestDouble(Magnitude(value)), static_cast<double>(Magnitude(value)));
  }
}

TEST(Value, TheWidestGapIsExact) {
  EXPECT_TRUE(Gap(kMinValue, kMaxValue) == ~Steps{0});
  EXPECT_TRUE(Gap(kMaxValue, kMaxValue - 1) == 1);
  EXPECT_TRUE(Midpoint(kMinValue, kMaxValue) == -1);
}

RC_GTEST_PROP(Value, InterpolationStaysBetween, (uint64_t seed, uint64_t fraction)) {
  const Value a = AnyValue(seed);
  const Value b = AnyValue(~seed);
  const Value between = Interpolate(a, b, fraction);
  RC_ASSERT(static_cast<bool>(between >= std::min(a, b) && between <= std::max(a, b)));
}

TEST(Value, FloatsLieInOrderOnTheLine) {
  const Value one = FromFloat(Type::kF64, 1);
  EXPECT_EQ(ToFloat(Type::kF64, one + 1), std::nextafter(1.0, 2.0));
  EXPECT_EQ(PrintValue(Type::kF64, -1), "-0.0");
  EXPECT_EQ(PrintValue(Type::kF32, LowestOf(Type::kF32)), "-inf");
  EXPECT_EQ(PrintValue(Type::kF32, HighestOf(Type::kF32)), "nan");
  EXPECT_EQ(PrintValue(Type::kF32, ParseValue(Type::kF32, "0.1")), "0.1");
}

TEST(Sampling, StaysInRangeAndReadsBack) {
  Random random(1);
  for (const Argument& argument : ParseSignature(
           "bool,i8,u8,u64,i128,f32,f64,i32=5..9,i64=7,f64=-1..1,i64=9000000000..9000000003")) {
    for (const auto sample : {SampleCompatible, SampleUniform, SampleSpecial}) {
      for (int i = 0; i < 2000; ++i) {
        const Value value = sample(argument, random);
        ASSERT_TRUE(argument.Parse(PrintValue(argument.type, value)) == value) << argument.name;
      }
    }
  }
}

TEST(Sampling, ReachesTheSpecialFloats) {
  Random random(1);
  std::set<std::string> seen;
  for (int i = 0; i < 5000; ++i) {
    seen.insert(PrintValue(Type::kF64, SampleCompatible(Argument::Whole("x", Type::kF64), random)));
  }
  for (const char* special : {"0.0", "-0.0", "inf", "-inf", "nan"}) {
    EXPECT_TRUE(seen.contains(special)) << special;
  }
}

TEST(Signature, NarrowsAKnownOneAndKeepsItsNames) {
  const auto known = Parameters::Fixed(ParseSignature("day:i64,month:i64,year:i64"));
  EXPECT_EQ(PrintSignature(BindArguments(" i32 = -3..40 ,u8,i32=2024", known)),
            "day:i32=-3..40,month:u8,year:i32=2024");
  for (const char* bad :
       {"i32", "i128,i8,i8", "f32,i8,i8", "year:i8,i8,i8", "i8=5..1,i8,i8", "i8=200,i8,i8", ",,"}) {
    EXPECT_THROW(BindArguments(bad, known), UsageError) << bad;
  }
}

TEST(Text, CannotSteerATerminal) {
  EXPECT_EQ(Printable("é\x1b[2J\n\xff\xc2\x9b"), R"(é\x1b[2J\n\xff\xc2\x9b)");
  EXPECT_EQ(ValidUtf8("a\n\xed\xa0\x80"), "a\n\\xed\\xa0\\x80");
  EXPECT_EQ(Printable("éééé", 2), "éé…");
}

}  // namespace
}  // namespace setbve

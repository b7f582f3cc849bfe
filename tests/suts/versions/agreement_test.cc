#include "suts/versions/agreement.h"

#include <gtest/gtest.h>

#include "suts/isolation/tidy.h"

namespace setbve {
namespace {

constexpr Leniency kAcross = {.across_languages = true};

TEST(RenderedValues, NumbersAreComparedByValue) {
  EXPECT_TRUE(AreEqualValues("[1.0, -0.0, nan, 1e+3]", "[1, 0, nan, 1000]", {}));
  EXPECT_FALSE(AreEqualValues("[nan]", "[0]", {}));
  EXPECT_FALSE(AreEqualValues("inf", "-inf", {}));
  EXPECT_FALSE(AreEqualValues("9007199254740993", "9007199254740992", {}));
  EXPECT_FALSE(AreEqualValues("['1.0']", "['1']", {}));
}

TEST(Agreement, HiddenFieldsCountByTheirValues) {
  const auto agree = [](std::string_view was, std::string_view now, const Leniency& leniency = {}) {
    return Agreement{.leniency = leniency}.Judge({was, Sort::kOther}, {now, Sort::kOther}) ==
           Departure::kNone;
  };
  EXPECT_FALSE(agree("$1 ‹with _cents=100›", "$1 ‹with _cents=199›"));
  EXPECT_TRUE(agree("$1 ‹with _cents=199›", "$1 ‹with _amount=199›"));
  EXPECT_TRUE(agree("$1 ‹with #a=Tax(#b=1)›", "$1 ‹with #c=Tax(#d=1)›"));
  EXPECT_FALSE(agree("$1 ‹with cents=199›", "$1 ‹with amount=199›"));
  EXPECT_FALSE(agree("{1: 0, 2: 0} ‹with order=[1, 2]›", "{1: 0, 2: 0} ‹with order=[2, 1]›"));
  EXPECT_TRUE(agree("{1: 0, 2: 0} ‹with order=[2, 1]›", "{1: 0, 2: 0}"));
  EXPECT_TRUE(agree("A(n=1) ‹whose text raises E(1)›", "A(n=1) ‹whose text raises F()›"));
  EXPECT_TRUE(agree("[1] ‹with n=1›", "[ 1 ]", kAcross));
}

TEST(Recorded, ATextOfAnEarlierReleaseMatchesWhateverItHid) {
  const auto matches = [](std::string_view now, std::string_view recorded,
                          Sort sort = Sort::kOther) {
    return IsAsRecorded({now, Sort::kOther}, {recorded, sort});
  };
  EXPECT_TRUE(matches("[$1 ‹with cents=199›, $0 ‹with cents=5›]", "[$1, $0]"));
  EXPECT_FALSE(matches("$1 ‹with cents=199›", "$2"));
  EXPECT_FALSE(matches("$1 ‹with cents=199›", "$1 ‹with cents=100›"));
  EXPECT_FALSE(matches("$1", "$1 ‹with cents=100›"));
  EXPECT_TRUE(matches("A(n=1) ‹whose text raises E(1)›", "E(1)", Sort::kError));
  EXPECT_TRUE(matches("[$1 ‹with n=1›, $2 ‹wi… [cut from 9000 bytes]#12345678", "[$1, $2, $3]"));
  EXPECT_FALSE(
      matches("[$1 ‹with n=1›, $2 ‹with n… [cut from 9000 bytes]#12345678", "[$1, $3, $3]"));
}

TEST(RenderedValues, ToleranceIsRelative) {
  const Leniency lenient = {.tolerance = 1e-6};
  EXPECT_TRUE(AreEqualValues("(1e20, 0.3)", "(1.0000001e20, 0.30000000000000004)", lenient));
  EXPECT_FALSE(AreEqualValues("1e-20", "2e-20", lenient));
  EXPECT_FALSE(AreEqualValues("inf", "1e308", lenient));
}

TEST(RenderedValues, OnlyBracesHaveNoOrder) {
  EXPECT_TRUE(AreEqualValues("{'a': {1, 2}, 'b,}': 3}", "{'b,}': 3, 'a': {2, 1}}", {}));
  EXPECT_FALSE(AreEqualValues("{'a': 1, 'b': 2}", "{'a': 2, 'b': 1}", {}));
  EXPECT_FALSE(AreEqualValues("{1, 1, 2}", "{1, 2, 2}", {}));
  EXPECT_FALSE(AreEqualValues("[1, 2]", "[2, 1]", {}));
}

TEST(RenderedValues, SpellingCountsOnlyWithinOneLanguage) {
  for (const auto& [a, b] : {std::pair("(True, None)", "[ true, null ]"),
                             std::pair("Point(x=1, y='a')", "{ y: \"a\", x: 1n }"),
                             std::pair("{1, 2}", "Set(2) { 2, 1 }"),
                             std::pair("{'k': inf}", "Map(1) { 'k' => Infinity }")}) {
    EXPECT_TRUE(AreEqualValues(a, b, kAcross)) << a;
    EXPECT_FALSE(AreEqualValues(a, b, {})) << a;
  }
  EXPECT_FALSE(AreEqualValues("Point(x=1)", "{ y: 1 }", kAcross));
}

TEST(RenderedValues, DeepNestingIsComparedOnce) {
  const auto nested = [](char c) { return std::string(60, '{') + c + std::string(60, '}'); };
  EXPECT_FALSE(AreEqualValues(nested('1'), nested('2'), {}));
}

TEST(Agreement, NamesHowTheNewVersionDeparts) {
  const Outcome one = {"1", Sort::kNumber};
  const Outcome error = {"ValueError(a)", Sort::kError};
  const Outcome reworded = {"ValueError(b)", Sort::kError};
  const Outcome retyped = {"TypeError(a)", Sort::kError};
  const Agreement usual;
  EXPECT_EQ(usual.Judge(one, error), Departure::kNowFails);
  EXPECT_EQ(usual.Judge(error, one), Departure::kNowWorks);
  EXPECT_EQ(usual.Judge(error, reworded), Departure::kNone);
  EXPECT_EQ(usual.Judge(error, retyped), Departure::kOtherError);
  EXPECT_EQ(Agreement{ErrorDetail::kMessage}.Judge(error, reworded), Departure::kOtherError);
  EXPECT_EQ(Agreement{.leniency = kAcross}.Judge(error, retyped), Departure::kNone);
}

TEST(Agreement, AStringIsNoNumberUnlessAVersionHasOnlyText) {
  const Outcome number = {"1", Sort::kNumber};
  const Outcome text = {"1.0", Sort::kString};
  EXPECT_EQ(Agreement().Judge(number, text), Departure::kOtherResult);
  EXPECT_EQ(Agreement{.has_only_text = true}.Judge(number, text), Departure::kNone);
}

TEST(Agreement, ACutResultAgreesOnlyWithALongOne) {
  const std::string cut = "[" + std::string(3000, '1') + std::string(kCutMark);
  const std::string other = "[ " + cut.substr(1);
  const Agreement across = {.leniency = kAcross};
  EXPECT_EQ(across.Judge({cut, Sort::kOther}, {other, Sort::kOther}), Departure::kNone);
  EXPECT_EQ(across.Judge({cut, Sort::kOther}, {"[]", Sort::kOther}), Departure::kOtherResult);
}

}  // namespace
}  // namespace setbve

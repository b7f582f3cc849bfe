#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "suts/base/error.h"
#include "suts/binding/examples.h"
#include "suts/values/axis.h"
#include "suts/values/edits.h"
#include "suts/values/json.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/variation.h"

namespace setbve {
namespace {

constexpr std::array kSpecs = {"str",
                               "str=2..5",
                               "bytes",
                               "list[i32=0..9]=1..5",
                               "list[list[f64]]",
                               "set[u8]=2..6",
                               "map[str,i8]",
                               "tuple[bool,str]",
                               "optional[date]",
                               "either[i32,str,list[bool]]",
                               "optional[either[list[str],str,bool,tuple[u8,either[str,u8]]]]",
                               "datetime",
                               "decimal[2]=-1.50..9.99",
                               R"(record[qty:i32,"a b":choice[kg,"l,b"],tags:set[str]])",
                               "list[list[list[list[list[list[list[list[u8]]]]]]]]"};

class EachType : public testing::TestWithParam<const char*> {
 protected:
  Value Any() {
    nursery_.Sweep();
    const Value value =
        random_.Coin() ? SampleCompatible(argument_, random_) : SampleSpecial(argument_, random_);
    return random_.Coin() ? Nearby(argument_, value, random_) : Simplify(argument_, value, random_);
  }

  Nursery nursery_;
  Nursery::Scope scope_{nursery_};
  Argument argument_ = ParseArgument(GetParam());
  Random random_{1};
};

INSTANTIATE_TEST_SUITE_P(Structured, EachType, testing::ValuesIn(kSpecs));

TEST_P(EachType, IsPrintedAsItIsRead) { EXPECT_EQ(PrintType(argument_), GetParam()); }

TEST_P(EachType, SurvivesJsonAndFiles) {
  for (int i = 0; i < 300; ++i) {
    const Value value = Any();
    for (const Numerals numerals : {Numerals::kBare, Numerals::kQuoted}) {
      std::string json;
      AppendJson(argument_, value, numerals, json);
      ASSERT_TRUE(ReadJsonValue(argument_, json) == value) << json;
    }
    if (!IsStructured(argument_.type)) continue;
    ASSERT_TRUE(FromContent(argument_, *ContentOf(value)) == value) << argument_.Print(value);
  }
}

TEST_P(EachType, HalvingEnds) {
  for (int i = 0; i < 100; ++i) {
    std::array ends = {Any(), Value{0}};
    ends[1] = SampleSmall(argument_, 8, random_);
    int steps = 0;
    for (Value middle = 0;
         ends[0] != ends[1] && (middle = Halfway(argument_, ends[0], ends[1])) != ends[1];) {
      ends[random_.Below(2)] = middle;
      ASSERT_LT(++steps, 1000) << argument_.Print(ends[0]) << " " << argument_.Print(ends[1]);
    }
  }
}

TEST_P(EachType, AnAxisOfOneValueIsSafeOnAnother) {
  for (int i = 0; i < 300; ++i) {
    const std::optional<Axis> axis = Axis::Draw(argument_, Any(), random_);
    if (!axis) continue;
    const Value other = Any();
    const Value moved = axis->With(other, axis->range().Clamp(axis->Read(other)));
    ASSERT_TRUE(IsStructured(argument_.type) ? FromContent(argument_, *ContentOf(moved)) == moved
                                             : moved == other);
  }
}

TEST(Edits, CountCharactersAndStepsOfNumbers) {
  const Argument text = ParseArgument("str");
  const auto distance = [&](std::string_view a, std::string_view b) {
    return EditDistance(text, text.Parse(a), text.Parse(b));
  };
  EXPECT_EQ(distance("1s", ".s"), 1);
  EXPECT_EQ(distance("a😀", "a"), 1);
  EXPECT_EQ(distance("999 ms", "1000 ms"), 1);
  EXPECT_EQ(distance("kitten", "sitting"), 3);
  EXPECT_EQ(text.Print(Halfway(text, text.Parse("10 ms"), text.Parse("20 ms"))), R"("15 ms")");

  const Argument list = ParseArgument("list[i32]");
  EXPECT_TRUE(AreAdjacent(list, list.Parse("[1,2]"), list.Parse("[1,3]")));
  EXPECT_TRUE(AreAdjacent(list, list.Parse("[1,2]"), list.Parse("[1,70,2]")));
  EXPECT_FALSE(AreAdjacent(list, list.Parse("[1,2]"), list.Parse("[1,4]")));
}

TEST(Nursery, ForgetsAllButWhatIsPinned) {
  const Argument text = ParseArgument("str");
  Nursery nursery;
  const Nursery::Scope scope(nursery);
  const std::array kept = {text.Parse("kept by a pin")};
  const Value dropped = text.Parse("kept by nothing");
  const Pins pins(kept);
  for (int i = 0; i < 3000; ++i) {
    text.Parse(std::to_string(i) + std::string(2000, 'x'));
    nursery.Sweep();
  }
  EXPECT_EQ(ContentOf(kept[0]), "kept by a pin");
  EXPECT_FALSE(ContentOf(dropped));
}

TEST(Spec, RefusesWhatIsMalformed) {
  for (const char* spec : {"list", "list[]", "list[i32", "map[str]", "record[i32]",
                           "record[a:i32,a:i32]", "choice[a,a]", "str=5..2", "str=0..99999",
                           "either[i32]", "decimal[30]", "set[bool]=3..4", "tuple[i32]=1..2"}) {
    EXPECT_THROW(ParseSignature(spec), UsageError) << spec;
  }
}

TEST(Examples, ShowTypes) {
  const auto type_of = [](const std::vector<std::string>& values) {
    return PrintType(TypeOfValues(values).value());
  };
  EXPECT_EQ(type_of({"1", "2.5"}), "f64");
  EXPECT_EQ(type_of({R"("a")", "null"}), "optional[str]");
  EXPECT_EQ(type_of({"[[1],[]]"}), "list[list[i64]]");
  EXPECT_EQ(type_of({R"(["a",1])"}), "tuple[str,i64]");
  EXPECT_EQ(type_of({R"({"b":true})", R"({"b":false,"a":1})"}), "record[b:bool,a:optional[i64]]");
  EXPECT_FALSE(TypeOfValues(std::vector<std::string>{"null", "[]"}));
}

}  // namespace
}  // namespace setbve

// What RankKinds makes of given edges. No search and no seed is involved.
#include "archive/ranking/ranking.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_format.h"
#include "archive/edges/keeping.h"
#include "archive/edges/notes.h"
#include "archive/ranking/judgement.h"
#include "suts/values/json.h"
#include "tests/support/function_sut.h"

namespace setbve {
namespace {

using ::testing::ElementsAre;
using ::testing::ElementsAreArray;

// Two adjacent inputs, as JSON without the outer brackets, each with its outcome.
struct GivenEdge {
  std::string first;
  std::string first_outcome;
  std::string second;
  std::string second_outcome;
  const char* condition = nullptr;  // One of the user's own, which turns here.
  Way way = Way::kFalse;
};
using GivenEdges = std::vector<GivenEdge>;

std::vector<Kind> RankEdges(std::string_view arguments, const GivenEdges& edges) {
  const Signature signature = ParseSignature(arguments);
  Archive archive(signature.size());
  for (const GivenEdge& given : edges) {
    std::vector<Value> values = ReadJsonInput(signature, "[" + given.first + "]");
    for (const Value value : ReadJsonInput(signature, "[" + given.second + "]")) {
      values.push_back(value);
    }
    const std::array outcomes = {OutcomeOf(given.first_outcome), OutcomeOf(given.second_outcome)};
    const Pair pair = {values, {outcomes[0].View(), outcomes[1].View()}};
    EXPECT_TRUE(pair.AdjacentIn(signature)) << given.first << " and " << given.second;
    if (const auto edge = Edge::Of(signature, pair)) KeepEdge(archive, signature, *edge, true);
    if (given.condition == nullptr) continue;
    const Condition condition = {.site = static_cast<Site>(HashText(given.condition)),
                                 .text = given.condition,
                                 .is_own = true};
    const Record record = {KeyOfTurning({condition.site}, 0), kShowsAnEffect, pair};
    archive[Source::kKind].Offer(record, Need::kAdjacentPair);
    KeepNote(archive, record, {.watched = true, .condition = condition, .way = given.way});
  }
  return RankKinds(archive, signature, kMaxKinds);
}

// The edges from n to n + 1, for each n below `end`.
GivenEdges SweptEdges(int end, std::string (*function)(int)) {
  GivenEdges edges;
  for (int n = 0; n < end; ++n) {
    edges.push_back({std::to_string(n), function(n), std::to_string(n + 1), function(n + 1)});
  }
  return edges;
}

// A result that doubles just after each power of two, but at `early` itself.
GivenEdges DoublingEdges(int early) {
  GivenEdges edges;
  for (int power = 16; power <= 1 << 14; power *= 2) {
    const int last = power == early ? power - 1 : power;
    edges.push_back({std::to_string(last), std::to_string(power), std::to_string(last + 1),
                     std::to_string(2 * power)});
  }
  return edges;
}

// Of a parser that mostly refuses with a ValueError.
GivenEdges AmongRefusals(GivenEdges edges) {
  for (const std::string text : {"1x", "12 ", "1.5_", "-1:", "+7/", "1e5#"}) {
    edges.push_back({'"' + text.substr(0, text.size() - 1) + '"', text[0] == '-' ? "-1" : "1",
                     '"' + text + '"', "ValueError(bad)"});
  }
  return edges;
}

struct SignCase {
  const char* name;
  const char* arguments;
  GivenEdges edges;
  std::vector<Sign> suspects;
  const char* why = "";  // A part of the first kind's reason.
};

void ExpectSuspects(std::initializer_list<SignCase> cases) {
  for (const SignCase& each : cases) {
    SCOPED_TRACE(each.name);
    const std::vector<Kind> kinds = RankEdges(each.arguments, each.edges);
    std::vector<Sign> suspects;
    for (const Kind& kind : kinds) {
      if (kind.role == Role::kSuspect) suspects.push_back(kind.sign);
    }
    EXPECT_THAT(suspects, ElementsAreArray(each.suspects));
    ASSERT_FALSE(kinds.empty());
    EXPECT_THAT(kinds.front().why, testing::HasSubstr(each.why));
  }
}

TEST(Suspects, Failures) {
  const std::string overflow = "OverflowError(negative)";
  ExpectSuspects({
      {"exit", "u8", {{"254", "0", "255", "Exit(3)"}}, {Sign::kCrash}, "ends the process"},
      {"hang", "u8", {{"20", "0", "21", "Timeout()"}}, {Sign::kCrash}, "hangs"},
      {"one crash, near zero and far from it",
       "i32",
       {{"1", "7", "0", "Crash(SIGFPE)"},
        {"-1", "-7", "0", "Crash(SIGFPE)"},
        {"-2147483647", "0", "-2147483648", "Crash(SIGFPE)"}},
       {Sign::kCrash, Sign::kCrash}},
      {"undefined",
       "i32",
       {{"5", "10", "6", "12", "signed overflow", Way::kUndefined}},
       {Sign::kUndefined},
       "undefined behaviour: signed overflow"},
      {"accident",
       "u16",
       {{"299", "c", "300", "IndexError(out of range)"}},
       {Sign::kAccidentalError},
       "IndexError looks like an accident"},
      {"a check", "u16", {{"299", "c", "300", "ValueError(too high)"}}, {}},
      {"two missing keys",
       "u8",
       {{"1", "a", "2", "KeyError('kg')"}, {"7", "a", "8", "KeyError('lb')"}},
       {Sign::kAccidentalError}},
      {"a lone failure",
       "u8,u8",
       {{"0,0", overflow, "1,0", "1"}, {"0,0", overflow, "0,1", "1"}},
       {Sign::kRareError},
       "this one input fails"},
      {"a failing region",
       "u8,u8",
       {{"0,0", overflow, "1,0", "1"}, {"0,1", overflow, "1,1", "1"}},
       {}},
  });
}

TEST(Suspects, Nonsense) {
  ExpectSuspects({
      {"NaN",
       "u16",
       {{"700", "1.5", "701", "nan"}},
       {Sign::kNonsense},
       "an ordinary input gives nan"},
      {"NaN for a huge input", "u64", {{"9007199254740992", "1.5", "9007199254740993", "nan"}}, {}},
      {"a hole for a huge input",
       "u64",
       {{"9007199254740992", "9 PB", "9007199254740993", "9 undefined"}},
       {Sign::kNonsense}},
      {"empty", "u8", {{"0", "", "1", "x"}}, {Sign::kNonsense}, "an empty result"},
      {"empty on purpose", "u8", {{"0", "", "1", "x", "n == 0"}}, {}},
      {"an empty list",
       "list[u8]",
       {{"[]", "nan", "[0]", "0.0"}},
       {Sign::kNonsense},
       "an empty input"},
      {"made of the input", "str", {{R"("N a")", "na", R"("N aN")", "nan."}}, {}},
  });
}

TEST(Suspects, Numbers) {
  ExpectSuspects({
      {"wrap",
       "u32",
       {{"2147483", "2147483000", "2147484", "-2147483296"}},
       {Sign::kWrap},
       "wraps"},
      {"a fall that is no wrap", "u8", {{"9", "250", "10", "0"}}, {}},
      {"a product", "i64,i64", {{"0,255", "0", "1,255", "255"}}, {}},
      {"a colour", "u8", {{"15", "#0255ff", "16", "#0000ff"}}, {}},
      {"late carry",
       "u32",
       {{"59999", "0 min 60 s", "60000", "1 min 0 s"}},
       {Sign::kLateCarry},
       "reaches 60"},
      {"timely carry", "u32", {{"59", "0 min 59 s", "60", "1 min 0 s"}}, {}},
      {"a repeated 24", "u8,str", {{R"(4,"24")", "24 left", R"(5,"24")", "1 gone"}}, {}},
      {"a repeated limit",
       "u8,str",
       {{R"(4,"4294967295")", "4294967295 left", R"(5,"4294967295")", "1 gone"}},
       {}},
      {"vanishing",
       "u32",
       {{"999999", "999 k", "1000000", "0 G"}},
       {Sign::kVanishing},
       "into zero"},
      {"next unit", "u32", {{"999999", "999 k", "1000000", "1 M"}}, {}},
      {"overshoot",
       "u16",
       SweptEdges(70, [](int n) { return absl::StrFormat("[%d, %d]", n / 33, (n + 5) % 33); }),
       {Sign::kOvershoot},
       "reaches 32"},
      {"days",
       "u16",
       SweptEdges(70, [](int n) { return absl::StrFormat("[%d, %d]", n / 32, (n + 5) % 32); }),
       {}},
  });
}

TEST(Suspects, Steps) {
  const auto window = [](const char* inside) -> GivenEdges {
    return {{"9994", "9.99 k", "9995", inside}, {"9999", inside, "10000", "10.0 k"}};
  };
  ExpectSuspects({
      {"an odd step", "u32", DoublingEdges(1024), {Sign::kOddStep}, "earlier"},
      {"even steps", "u32", DoublingEdges(0), {}},
      {"a narrow window", "u32", window("10.00 k"), {Sign::kNarrowWindow}, "'10.00 k'"},
      {"a round value", "u32", window("10 k"), {}},
  });
}

TEST(Suspects, Texts) {
  const GivenEdge lost_sign = {R"("5")", "5", R"("-5")", "5"};
  const GivenEdge limit = {R"("59")", "59", R"("60")", "ValueError(second)"};
  const GivenEdge nines = {R"("59.999999")", "59.999999", R"("59.9999999")", "ValueError(second)"};
  ExpectSuspects({
      {"only refusals", "str", AmongRefusals({}), {}},
      {"a stray error",
       "str",
       AmongRefusals({{R"("9")", "9", R"("9e")", "OverflowError(big)"}}),
       {Sign::kStrayError},
       "OverflowError escapes, where most bad input gives ValueError"},
      {"a lost sign", "str", AmongRefusals({lost_sign}), {Sign::kLostSign}},
      {"no parser", "str", {lost_sign}, {}},
      {"a made-up number",
       "str",
       AmongRefusals({{R"("")", "ValueError(bad)", R"(".")", "0"}}),
       {Sign::kMadeUpNumber}},
      {"half a character", "str", {{R"("a")", "a", R"("é")", "\xc3"}}, {Sign::kHalfCharacter}},
      {"a wrap",
       "str",
       {{R"("500000000")", "500000000", R"("5000000000")", "705032704"}},
       {Sign::kWrap}},
      {"rounded up", "str", {limit, nines}, {Sign::kRoundedUp}},
      {"a limit on digits", "str", {nines}, {}},
  });
}

std::vector<Sign> SignsOf(const std::vector<Kind>& kinds) {
  std::vector<Sign> signs(kinds.size());
  std::ranges::transform(kinds, signs.begin(), &Kind::sign);
  return signs;
}

TEST(Ranking, SuspectsComeFirstAndThenThresholds) {
  EXPECT_THAT(
      SignsOf(RankEdges("i32", {{"9", "9 kg", "10", "10 kg"},
                                {"40", "light", "41", "heavy"},
                                {"-1", "ValueError(negative)", "0", "0 kg"},
                                {"70", "heavy", "71", "freight", "kg > 70"},
                                {"900", "freight", "901", "Exit(1)"}})),
      ElementsAre(Sign::kCrash, Sign::kOwnCondition, Sign::kCheck, Sign::kWording, Sign::kLength));
}

TEST(Ranking, TheSameChangeInAnotherUnitIsOneKindLedByTheSimplest) {
  const std::vector<Kind> kinds = RankEdges("u64", {{"999999999", "999 MB", "1000000000", "1 GB"},
                                                    {"1000000", "1 MB", "999999", "999 kB"}});
  ASSERT_EQ(kinds.size(), 1);
  EXPECT_THAT(kinds[0].pair.values, ElementsAre(999'999, 1'000'000));
  ASSERT_EQ(kinds[0].more.size(), 1);
  EXPECT_EQ(kinds[0].more[0].outcomes[1].text, "1 GB");
}

TEST(Ranking, WhatLiesBeyondAWrapIsAnAfterEffect) {
  EXPECT_THAT(SignsOf(RankEdges("u32", {{"2147483", "2147483000", "2147484", "-2147483296"},
                                        {"4294967", "-296", "4294968", "704"}})),
              ElementsAre(Sign::kWrap, Sign::kAfterEffect));
}

}  // namespace
}  // namespace setbve

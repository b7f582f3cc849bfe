#include "suts/values/narrowing.h"

#include <gtest/gtest.h>

#include "suts/values/edits.h"
#include "suts/values/json.h"
#include "suts/values/line.h"
#include "suts/values/shrinking.h"

namespace setbve {
namespace {

struct StretchCase {
  bool Holds(Value at) const { return limit < start ? at >= last : at <= last; }

  Value start;
  Value limit;
  Value last;  // The stretch's end.
};

void ExpectEnd(const Narrowing& narrowing, const StretchCase& each) {
  ASSERT_TRUE(narrowing.IsDone());
  EXPECT_EQ(narrowing.is_bracketed(), each.last != each.limit);
  const bool ends_downward = each.limit < each.last;
  EXPECT_EQ(narrowing.lower(), ends_downward ? each.last - 1 : each.last);
}

TEST(Narrowing, FindsTheEndOneAtATimeAndInBatches) {
  for (const StretchCase& each :
       std::initializer_list<StretchCase>{{0, 0, 0},
                                          {0, 1, 0},
                                          {0, 1, 1},
                                          {0, 255, 254},
                                          {0, 255, 255},
                                          {7, -1000, -333},
                                          {5, 1'000'000'000, 5},
                                          {-kMaxValue - 1, kMaxValue, kMaxValue - 1}}) {
    auto single = Narrowing::Toward(each.start, each.limit);
    for (int i = 0; i < 256 && !single.IsDone(); ++i) {
      single.Tell(single.Next(), each.Holds(single.Next()));
    }
    ExpectEnd(single, each);
    auto batched = Narrowing::Toward(each.start, each.limit);
    for (int i = 0; i < 33 && !batched.IsDone(); ++i) {
      for (const Value at : batched.NextBatch({})) {
        batched.Tell(at, each.Holds(at));
        if (!each.Holds(at)) break;
      }
    }
    ExpectEnd(batched, each);
  }
}

TEST(Narrowing, TwoInputsCloseInToAdjacentOnes) {
  for (const auto& [arguments, from, to] : std::initializer_list<std::array<const char*, 3>>{
           {"i64", "[-5000]", "[123456789]"},
           {"f64,u8,bool", "[0.5, 3, false]", "[1e30, 200, true]"},
           {"str,u8", R"(["", 1])", R"(["12 days", 1])"},
           {"list[i16]", "[[1, 2, 3]]", "[[900]]"}}) {
    const Signature signature = ParseSignature(arguments);
    Random random(1);
    std::array ends = {ReadJsonInput(signature, from), ReadJsonInput(signature, to)};
    std::vector<Value> middle(signature.size());
    for (int i = 0; i < 200; ++i) {
      WriteBetween(signature, ends[0], ends[1], middle, random);
      if (middle == ends[1]) break;
      ends[random.Below(2)] = middle;
    }
    EXPECT_TRUE(AdjacentIn(signature, ends[0], ends[1])) << arguments;
  }
}

TEST(Shrinking, ReachesTheSimplestInputOrKeepsItsNumbers) {
  const Signature signature = ParseSignature("i32,str,list[u8],u8=7");
  for (const bool keeps_numbers : {false, true}) {
    Random random(1);
    std::vector<Value> best = ReadJsonInput(signature, R"([-900, "Some text", [4, 5], 7])");
    for (int i = 0; i < 200; ++i) {
      const std::vector<Value> input = ShrinkInput(signature, best, random, keeps_numbers);
      if (Complexity(signature, input) < Complexity(signature, best)) best = input;
    }
    EXPECT_EQ(PrintInput(signature, best),
              keeps_numbers ? R"(-900, "", [], 7)" : R"(0, "", [], 7)");
  }
}

}  // namespace
}  // namespace setbve

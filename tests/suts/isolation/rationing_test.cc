// For a repeatable search the clock has no say, so these hold on any machine.
#include "suts/isolation/rationing.h"

#include <gtest/gtest.h>

namespace setbve {
namespace {

// Small values have been quick, and then 1000 has hung for more than all the credit.
Rationing AfterAHang(Purpose purpose) {
  Rationing rationing(ParseSignature("i32,i32"), purpose, Seconds(1));
  rationing.StartBatch(Urgency::kOrdinary);
  for (Value n = -100; n < 100; ++n) rationing.OnAnswered(std::array<Value, 2>{n, n});
  rationing.OnLoss(std::array<Value, 2>{5, 1000}, /*hang=*/true);
  return rationing;
}

TEST(Rationing, WithoutCreditOnlyWhatLooksCheapIsAdmitted) {
  struct Case {
    Purpose purpose;
    Urgency urgency;
    std::array<Value, 2> input;
    bool is_admitted;
  };
  constexpr Purpose kRepeatable = Purpose::kRepeatableSearch;
  for (const Case& each : std::initializer_list<Case>{
           {kRepeatable, Urgency::kOrdinary, {5, 50}, true},
           {kRepeatable, Urgency::kOrdinary, {5, 900}, false},        // Of the same bit length.
           {kRepeatable, Urgency::kOrdinary, {5, 1'000'000}, false},  // Untried, and beyond it.
           {kRepeatable, Urgency::kOrdinary, {5, -1000}, true},
           {kRepeatable, Urgency::kOrdinary, {1000, 5}, true},
           {kRepeatable, Urgency::kClosingIn, {5, 50}, true},
           {kRepeatable, Urgency::kConfirming, {5, 50}, false},  // It would get the full limit.
           {Purpose::kAnswers, Urgency::kOrdinary, {5, 1000}, true},
       }) {
    Rationing rationing = AfterAHang(each.purpose);
    rationing.StartBatch(each.urgency);
    EXPECT_EQ(rationing.Admits(each.input), each.is_admitted) << testing::PrintToString(each.input);
  }
}

TEST(Rationing, CheapCallsEarnTheCreditBack) {
  Rationing rationing = AfterAHang(Purpose::kRepeatableSearch);
  const auto admits_after = [&](int calls) {
    for (int i = 0; i < calls; ++i) rationing.OnAnswered(std::array<Value, 2>{1, 1});
    return rationing.Admits(std::array<Value, 2>{5, 1000});
  };
  EXPECT_FALSE(admits_after(100'000));
  EXPECT_TRUE(admits_after(60'000));
}

TEST(Rationing, PatienceFollowsTheUsualCall) {
  for (const auto& [usual, patience] : {std::pair(1e-6, 0.02), {0.01, 0.3}}) {
    Rationing rationing(ParseSignature("i32"), Purpose::kSearch, Seconds(1));
    rationing.OnExchange(100, Seconds(100 * usual));
    EXPECT_NEAR(rationing.Patience().count(), patience, 1e-9);
  }
  EXPECT_EQ(AfterAHang(Purpose::kRepeatableSearch).Patience(), Seconds(1));
}

TEST(Rationing, ASlowCallIsWaitedForAsItsUrgencySays) {
  for (const auto& [urgency, expected] : {std::pair(Urgency::kOrdinary, "...W...W"),
                                          {Urgency::kClosingIn, "........"},
                                          {Urgency::kConfirming, "WWWWWWWW"}}) {
    Rationing rationing(ParseSignature("i32"), Purpose::kSearch, Seconds(1));
    rationing.StartBatch(urgency);
    std::string waits;
    while (waits.size() < 8) waits += rationing.WaitsInFull() ? 'W' : '.';
    EXPECT_EQ(waits, expected);
  }
}

}  // namespace
}  // namespace setbve

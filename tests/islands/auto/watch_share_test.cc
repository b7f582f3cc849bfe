#include "islands/auto/conditions/watch_share.h"

#include <gtest/gtest.h>

namespace setbve {
namespace {

// How many of the next batches, of a millisecond each and with no news, go to the conditions.
int TurnsAmong(WatchShare& share, int batches) {
  int turns = 0;
  for (int i = 0; i < batches; ++i) {
    const bool is_due = share.IsDue();
    share.Spend(1e-3, is_due, 0);
    turns += static_cast<int>(is_due);
  }
  return turns;
}

TEST(WatchShare, OneStalledBatchDoesNotEndTheWatching) {
  WatchShare share(1);
  share.Spend(0.3, true, 0);
  EXPECT_GT(TurnsAmong(share, 2000), 100);
}

TEST(WatchShare, ConditionsThatTellNothingGetHardlyAnyTurns) {
  WatchShare share(1);
  TurnsAmong(share, 2000);
  EXPECT_NEAR(TurnsAmong(share, 2000), 20, 2);
}

}  // namespace
}  // namespace setbve

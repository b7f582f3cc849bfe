#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "archive/archive.h"
#include "archive/run_info.h"
#include "tests/support/pairs.h"

namespace setbve {
namespace {

TEST(Grid, OnlyAHigherScoreReplaces) {
  Archive archive(1);
  const auto offer = [&](double score, Value value) {
    return archive.cells().Offer({42, score, MakePair({value, 0}).View()}, Need::kNewCell);
  };
  EXPECT_EQ(offer(0, 9), Admission::kInserted);
  EXPECT_EQ(offer(0.5, 8), Admission::kImproved);
  const uint64_t locks = archive.cells().Stats().locks;
  EXPECT_EQ(offer(0.5, 7), Admission::kRejected);
  EXPECT_EQ(offer(0.1, 6), Admission::kRejected);
  EXPECT_EQ(archive.cells().Stats().locks, locks);
  EXPECT_TRUE(Contents(archive.cells())[42].second == MakePair({8, 0}));
}

RC_GTEST_PROP(Grid, MergingIgnoresOrderRepeatsAndStripes, (uint64_t seed)) {
  std::vector<OwnedRecord> records = RandomRecords(200, 30, seed);
  Archive forward(1);
  for (const OwnedRecord& record : records) forward.cells().Merge(record.View());
  Archive backward(1, 3);
  std::ranges::reverse(records);
  for (const OwnedRecord& record : records) backward.cells().Merge(record.View());
  for (const OwnedRecord& record : records) {
    RC_ASSERT(!WasKept(backward.cells().Merge(record.View())));
  }
  RC_ASSERT(static_cast<bool>(Contents(forward.cells()) == Contents(backward.cells())));
}

TEST(Grid, ShowsOnlyWhatChangedSinceAnEpoch) {
  Archive archive(1);
  for (const OwnedRecord& record : RandomRecords(1000, 500, 1)) {
    archive.cells().Merge(record.View());
  }
  const Epoch epoch = archive.NextEpoch();
  archive.cells().Offer({HashOf(3), 99, MakePair({1, 2}).View()}, Need::kNewCell);
  std::vector<Key> changed;
  archive.cells().ForEach([&](const Record& record) { changed.push_back(record.key); }, epoch);
  EXPECT_EQ(changed, std::vector{HashOf(3)});
}

TEST(Grid, AtTheCapKeepsRoomForAdjacentPairsAndImprovements) {
  constexpr size_t kLimit = 1 << 20;
  Archive archive(1, 1, Selection::kUniform, kLimit);
  const OwnedPair pair = MakePair({1, 2});
  auto fill = [&, next = 0](Need need) mutable {
    const size_t before = archive.cells().size();
    while (archive.cells().Offer({HashOf(next++), 1, pair.View()}, need) != Admission::kNoRoom) {
    }
    return archive.cells().size() - before;
  };
  EXPECT_GT(fill(Need::kNewCell), 3000);
  EXPECT_GT(fill(Need::kAdjacentPair), 100);
  const OwnedPair longer =
      MakePair({1, 2}, std::string(kMaxTextBytes, 'a'), std::string(kMaxTextBytes, 'b'));
  EXPECT_EQ(archive.cells().Offer({HashOf(0), 2, longer.View()}, Need::kNewCell),
            Admission::kImproved);
  EXPECT_LE(archive.ledger().used(), kLimit);
}

TEST(WeightTree, DrawsInProportionAboveTheFloor) {
  WeightTree tree;
  for (size_t i = 0; i < 1000; ++i) tree.Set(i, -2);
  tree.Set(7, -1);
  tree.Set(900, 1);
  EXPECT_EQ(tree.Total().least, -2);
  EXPECT_EQ(tree.Find(0, -2), 7);
  EXPECT_EQ(tree.Find(0.24, -2), 7);
  EXPECT_EQ(tree.Find(0.26, -2), 900);
  EXPECT_EQ(tree.Find(0.999, -2), 900);
}

TEST(Curve, StaysSmallAndCoversTheWholeRun) {
  std::vector<CurvePoint> curve;
  for (int second = 1; second <= 5000; ++second) {
    Extend(curve, {.seconds = static_cast<double>(second)});
  }
  EXPECT_LE(curve.size(), 400);
  EXPECT_EQ(curve.front().seconds, 1);
  for (size_t i = 1; i < curve.size(); ++i) EXPECT_LT(curve[i].seconds - curve[i - 1].seconds, 100);
}

}  // namespace
}  // namespace setbve

#include "engine/campaign/placement.h"

#include <gmock/gmock.h>

#include "engine/campaign/scaling.h"

namespace setbve {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

const std::vector<NumaNode> kTwoSockets = {{0, 64}, {1, 64}};

TEST(Placement, GivesEachNodeItsShareOfTheIslands) {
  EXPECT_THAT(PlaceIslands(kTwoSockets, 128, 0),
              ElementsAre(FieldsAre(0, 0, 64), FieldsAre(1, 64, 64)));
  const std::vector<NumaNode> narrowed = {{0, 6}, {3, 2}};
  EXPECT_THAT(PlaceIslands(narrowed, 8, 1), ElementsAre(FieldsAre(0, 0, 6), FieldsAre(3, 6, 2)));
  EXPECT_THAT(PlaceIslands(narrowed, 16, 0), ElementsAre(FieldsAre(0, 0, 12), FieldsAre(3, 12, 4)));
}

TEST(Placement, LetsTwoRunsShareAMachine) {
  for (const size_t islands : {2, 3, 33, 64}) {
    const std::vector<Berth> one = PlaceIslands(kTwoSockets, islands, 6);
    const std::vector<Berth> other = PlaceIslands(kTwoSockets, islands, 7);
    for (const size_t node : {0, 1}) EXPECT_EQ(one[node].size + other[node].size, islands);
  }
}

TEST(Placement, BindsNothingWhereThereIsNothingToGain) {
  EXPECT_THAT(PlaceIslands(kTwoSockets, 1, 0), ElementsAre(FieldsAre(NumaNode::kUnknown, 0, 1)));
  EXPECT_THAT(PlaceIslands(std::span(kTwoSockets).first(1), 64, 0),
              ElementsAre(FieldsAre(NumaNode::kUnknown, 0, 64)));
}

TEST(LikelyLimit, FollowsWhatWasMeasured) {
  const Scaling machine = {.pairs = 1'000'000'000, .cpus = 128, .cores = 64, .nodes = kTwoSockets};
  ScalingPoint point = {.threads = 64, .pairs_per_second = 1e8, .efficiency = 0.9};
  EXPECT_EQ(LikelyLimit(machine, point), "");
  point.efficiency = 0.5;
  EXPECT_THAT(LikelyLimit(machine, point), HasSubstr("NUMA"));
  point.lock_waits_per_million_pairs = 2e5;
  EXPECT_THAT(LikelyLimit(machine, point), HasSubstr("locks"));
  point.threads = 128;
  EXPECT_THAT(LikelyLimit(machine, point), HasSubstr("hyperthreads"));
}

}  // namespace
}  // namespace setbve

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "engine/scan/schedule.h"

namespace setbve::scan {
namespace {

struct Rota {
  Rota(size_t count, size_t threads) : functions(count), all(count) {
    std::iota(all.begin(), all.end(), 0);
    schedule.emplace(functions, all, threads, /*once=*/false);
  }

  void Finish(const Turn& turn, bool has_news) {
    Standing& standing = functions[turn.function].standing;
    ++standing.slices;
    standing.quiet_slices = has_news ? 0 : standing.quiet_slices + 1;
    standing.effort += turn.length.count() * static_cast<double>(turn.threads);
    ++standing.yield.pairs;
    standing.yield.search_seconds += turn.length.count();
    schedule->End(turn, Seconds(0.2));
  }

  std::vector<Function> functions;
  std::vector<size_t> all;
  std::optional<Schedule> schedule;
};

TEST(ScanSchedule, UsesEveryThreadHoweverManyTheFunctions) {
  for (const size_t count : {1, 3, 100, 1000}) {
    Rota rota(count, 128);
    size_t busy = 0;
    while (const std::optional<Turn> turn = rota.schedule->Next(Seconds(60))) busy += turn->threads;
    EXPECT_EQ(busy, 128) << count;
  }
}

TEST(ScanSchedule, InADiffGoesOutwardsAndGivesTheFarAtMostHalf) {
  Rota rota(200, 1);
  for (Function& function : rota.functions) function.target.distance = Target::kElsewhere;
  rota.functions[7].target.distance = 1;
  rota.functions[9].target.distance = 0;
  std::vector<size_t> near;
  std::multiset<size_t> far;
  Seconds left(60);
  Seconds far_time{};
  while (const std::optional<Turn> turn = rota.schedule->Next(left)) {
    const Seconds took = turn->length + Seconds(0.2);
    left -= took;
    if (rota.functions[turn->function].target.IsFar()) {
      far.insert(turn->function);
      far_time += took;
    } else {
      near.push_back(turn->function);
    }
    rota.Finish(*turn, false);
  }
  EXPECT_EQ(std::pair(near.at(0), near.at(1)), std::pair(size_t{9}, size_t{7}));
  EXPECT_GT(far.size(), 20);
  EXPECT_EQ(std::set(far.begin(), far.end()).size(), far.size());
  EXPECT_LT(far_time, Seconds(31));
}

TEST(ScanSchedule, GivesEachAFirstTurnWithinTheTime) {
  Rota rota(100, 1);
  Seconds left{60};
  for (size_t i = 0; i < 100; ++i) {
    const Turn turn = rota.schedule->Next(left).value();
    EXPECT_TRUE(turn.is_first);
    left -= turn.length + Seconds(0.2);
    rota.Finish(turn, true);
  }
  EXPECT_GT(left, Seconds(10));
  EXPECT_FALSE(rota.schedule->Next(Seconds(0.01)));
}

TEST(ScanSchedule, RevisitsAQuietFunctionEverMoreRarely) {
  Rota rota(2, 1);
  std::vector<int> visits;
  for (int i = 0; i < 1000; ++i) {
    const Turn turn = rota.schedule->Next(Seconds(1e9)).value();
    if (turn.function == 1) visits.push_back(i);
    rota.Finish(turn, turn.function == 0);
  }
  ASSERT_GT(visits.size(), 5);
  EXPECT_LT(visits.size(), 20);
  const size_t last = visits.size() - 1;
  EXPECT_GT(visits[last] - visits[last - 1], visits[last - 1] - visits[last - 2]);
}

}  // namespace
}  // namespace setbve::scan

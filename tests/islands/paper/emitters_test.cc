#include <gtest/gtest.h>

#include "islands/island.h"
#include "islands/paper/tracer.h"
#include "islands/parents.h"
#include "suts/loading/load_subject.h"
#include "suts/values/sampling.h"
#include "tests/support/pairs.h"

namespace setbve {
namespace {

TEST(Parents, AnIslandWithAnEmptyHomeSeldomTakesAnothersLock) {
  constexpr size_t kIslands = 128;
  const Signature signature = ParseSignature("i8");
  Archive archive(1, kIslands);
  archive.cells().Offer({1, 1, MakePair({3, 4}).View()}, Need::kNewCell);  // In island 0's home.
  Random random(1);
  ShapeTable shapes(signature);
  Parents parents({signature, archive, random, shapes, 1, kIslands}, archive.cells());
  PairBatch batch(1);
  batch.Resize(256);
  for (int i = 0; i < 1000; ++i) {
    std::ranges::fill(batch.values(), 0);
    ASSERT_TRUE(parents.Draw(batch));
    ASSERT_EQ(std::ranges::count(batch.values(), 4), 256);
  }
  EXPECT_LT(archive.cells().Stats().locks, 200);  // Drawing each batch afresh takes 4000.
}

TEST(Mutation, KeepsEveryValueInRange) {
  Random random(1);
  const Signature signature = ParseSignature("i128,i8=-3..9,i32=7,bool");
  PairBatch batch(signature.size());
  batch.Resize(5000);
  SampleInputs(signature, Sampling::kCompatible, random, batch.values());
  batch.values(0)[0] = kMinValue;
  batch.values(0)[4] = kMaxValue;
  Mutation(signature).Apply(batch.values(), random);
  for (size_t i = 0; i < batch.values().size(); ++i) {
    ASSERT_TRUE(signature[i % 4].Holds(batch.values()[i]));
  }
}

TEST(Mutation, HalvesTheDistanceOnAverage) {
  Random random(1);
  const Mutation mutation(ParseSignature("i64"));
  double total = 0;
  for (int i = 0; i < 20'000; ++i) {
    std::array<Value, 2> pair = {0, 1000};
    mutation.Apply(pair, random);
    total += ToDouble(Gap(pair[0], pair[1]));
  }
  EXPECT_NEAR(total / 20'000, 500, 5);
}

// Three cells, whose first value is their PD.
struct Breeding {
  explicit Breeding(Selection selection, size_t islands = 1) : archive(1, islands, selection) {
    for (const int pd : {1, 2, 4}) {
      archive.cells().Offer({HashOf(pd), 1.0 * pd, MakePair({pd, 0}).View()}, Need::kNewCell);
    }
  }

  // The share of draws for each PD.
  std::array<double, 5> Shares(Parents& parents) {
    std::array<double, 5> shares{};
    batch.Resize(1);
    for (int i = 0; i < 10'000; ++i) {
      shares[parents.Draw(batch) ? Low(batch.values()[0]) : 0] += 1e-4;
    }
    return shares;
  }

  Signature signature = ParseSignature("i64");
  Archive archive;
  Random random{1};
  ShapeTable shapes{signature};
  PairBatch batch{1};
};

TEST(Parents, FitnessIsScaledFromItsMinimum) {
  Breeding breeding(Selection::kFitness);
  Parents parents({breeding.signature, breeding.archive, breeding.random, breeding.shapes, 0, 1},
                  breeding.archive.cells());
  const std::array<double, 5> shares = breeding.Shares(parents);
  EXPECT_EQ(shares[1], 0);
  EXPECT_NEAR(shares[4], 0.75, 0.02);
}

TEST(Parents, CuriosityStartsUniformAndFollowsSuccess) {
  Breeding breeding(Selection::kCuriosity);
  Parents parents({breeding.signature, breeding.archive, breeding.random, breeding.shapes, 0, 1},
                  breeding.archive.cells());
  EXPECT_NEAR(breeding.Shares(parents)[1], 1.0 / 3, 0.02);
  const uint64_t lucky = Low(breeding.batch.values()[0]);
  parents.Reward(std::array{Admission::kInserted});
  EXPECT_NEAR(breeding.Shares(parents)[lucky], 1, 1e-9);
}

TEST(Parents, AnIslandWithEmptyShardsBorrows) {
  Breeding breeding(Selection::kUniform, 16);
  for (size_t island = 0; island < 16; ++island) {
    Parents parents(
        {breeding.signature, breeding.archive, breeding.random, breeding.shapes, island, 16},
        breeding.archive.cells());
    EXPECT_EQ(breeding.Shares(parents)[0], 0);
  }
}

Leaders LeadersOf(int valid, int mixed, int errors) {
  Leaders leaders(kTracerLeaders);
  for (int i = 0; i < valid + mixed + errors; ++i) {
    const OwnedPair pair = MakePair({Value{20} * i, Value{20} * i + 1}, i < valid ? "a" : "E()",
                                    i < valid + mixed ? "b" : "E()");
    leaders.Add({HashOf(i), 1.0 / (i + 1), pair.View()});
  }
  return leaders;
}

TEST(Tracer, FillsAShortfallAndSizesItsBoxes) {
  const Signature signature = ParseSignature("i64");
  const std::vector<Population> populations = FoundPopulations(signature, LeadersOf(60, 5, 200), 1);
  ASSERT_EQ(populations.size(), 100);
  EXPECT_TRUE(populations[0].box()[0].low == -22 && populations[0].box()[1].high == 23);
  EXPECT_TRUE(populations[60].box()[0].Holds(1200));  // All 60 VV come first.
  EXPECT_GE(FoundPopulations(signature, LeadersOf(3, 0, 0), 128).size(), 128);
}

TEST(Tracer, SharesThePhaseEquallyAndClosesInOnTheBoundary) {
  const Subject subject = LoadSubject({.name = "bytecount"});
  const Scoring scoring = {subject.signature, DefaultDescriptors(false)};
  Archive archive(1);
  Island island({subject, scoring, archive, 1, 1, true}, 0);
  std::vector<Population> populations =
      FoundPopulations(subject.signature, LeadersOf(100, 0, 0), 1);
  TraceQueue queue(populations);
  Tracer tracer(island.context(), queue);
  Allowance allowance({}, 300'000, 1);
  island.Work(tracer, Phase::kTracer, allowance);
  for (const Population& population : populations) EXPECT_NEAR(population.pairs_tried(), 3000, 250);
  const auto adjacent = [](const OwnedRecord& member) {
    return member.pair.View().AdjacentIn(ParseSignature("i64")).has_value();
  };
  EXPECT_GE(std::ranges::count_if(populations[0].members(), adjacent), 15);
  EXPECT_EQ(archive.cells().size(), 0);
}

}  // namespace
}  // namespace setbve

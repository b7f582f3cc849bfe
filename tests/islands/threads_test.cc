#include <gtest/gtest.h>

#include <thread>

#include "islands/auto/portfolio.h"
#include "islands/island.h"
#include "islands/paper/explorer.h"
#include "islands/paper/tracer.h"
#include "suts/loading/load_subject.h"
#include "tests/support/pairs.h"

namespace setbve {
namespace {

constexpr size_t kThreads = 8;

template <typename Task>
void OnEachThread(Task task) {
  std::vector<std::jthread> threads;
  threads.reserve(kThreads);
  for (size_t i = 0; i < kThreads; ++i) threads.emplace_back(task, i);
}

TEST(Threads, LeaveTheSameScoresAsOneThread) {
  const std::vector<OwnedRecord> records = RandomRecords(30'000, 8000, 1);
  Archive alone(1);
  for (const OwnedRecord& record : records) alone.cells().Offer(record.View(), Need::kNewCell);
  Archive shared(1);  // Few stripes, for the most contention.
  OnEachThread([&](size_t thread) {
    for (size_t i = thread; i < records.size(); i += kThreads) {
      shared.cells().Offer(records[i].View(), Need::kNewCell);
    }
  });
  EXPECT_EQ(shared.cells().size(), alone.cells().size());
  shared.cells().ForEach(
      [&](const Record& record) { ASSERT_EQ(record.score, alone.cells().ScoreAt(record.key)); });
}

class Islands : public testing::TestWithParam<Selection> {};

TEST_P(Islands, LoseNothingWhileAReaderFollowsTheirChanges) {
  const Subject subject = LoadSubject({.name = "date"});
  const Scoring scoring = {subject.signature, DefaultDescriptors(false)};
  Archive archive(3, kThreads, GetParam());
  Archive copy(3);
  auto catch_up = [&, since = Epoch{0}]() mutable {
    const Epoch next = archive.NextEpoch();
    archive.cells().ForEach([&](const Record& record) { copy.cells().Merge(record); }, since);
    since = next;
  };
  std::vector<std::unique_ptr<Island>> islands(kThreads);
  {
    const std::jthread reader([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) catch_up();
    });
    Allowance sampling({}, 5000, kThreads);
    Allowance exploring({}, 20'000, kThreads);
    Allowance automatic({}, 20'000, kThreads);
    OnEachThread([&](size_t i) {
      islands[i] =
          std::make_unique<Island>(IslandSetup{subject, scoring, archive, kThreads, 1, true}, i);
      Sampler sampler(islands[i]->context(), Sampling::kCompatible);
      Explorer explorer(islands[i]->context(), Sampling::kCompatible);
      islands[i]->Work(sampler, Phase::kSampler, sampling);
      islands[i]->Work(explorer, Phase::kExplorer, exploring);
      Portfolio portfolio(islands[i]->context(), Sampling::kCompatible);
      islands[i]->Work(portfolio, Phase::kExplorer, automatic);
    });
    Leaders leaders(kTracerLeaders);
    archive.cells().ForEach([&](const Record& record) { leaders.Add(record); });
    std::vector<Population> populations = FoundPopulations(subject.signature, leaders, kThreads);
    TraceQueue queue(populations);
    Allowance tracing({}, 10'000, kThreads);
    OnEachThread([&](size_t i) {
      Tracer tracer(islands[i]->context(), queue);
      islands[i]->Work(tracer, Phase::kTracer, tracing);
    });
  }
  catch_up();

  Counts counts;
  for (const auto& island : islands) counts.Add(island->tally().Read());
  EXPECT_EQ(counts.TotalPairs(), 55'000);
  EXPECT_EQ(counts.inserted, archive.cells().size());
  EXPECT_TRUE(Contents(copy.cells()) == Contents(archive.cells()));
  Scorer scorer(scoring);
  archive.cells().ForEach([&](const Record& record) {
    ASSERT_EQ(record.key, scorer.CellOf(record.pair));
    ASSERT_EQ(record.score, scorer.Pd(record.pair));
  });
}

INSTANTIATE_TEST_SUITE_P(, Islands,
                         testing::Values(Selection::kUniform, Selection::kFitness,
                                         Selection::kCuriosity),
                         [](const auto& test) { return std::string(kSelectionNames[test.param]); });

}  // namespace
}  // namespace setbve

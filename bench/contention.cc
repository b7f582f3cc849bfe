// contention SUBJECT ARGS STRATEGY THREADS SECONDS: a campaign as `setbve run` makes it. Prints, as
// JSON, what could cap its speed-up: running totals after each stage, and the time around them.
#include <iostream>
#include <sstream>

#include "engine/campaign/campaign.h"
#include "engine/campaign/machine.h"
#include "engine/results/summary.h"
#include "islands/parents.h"
#include "suts/base/units.h"
#include "suts/loading/load_subject.h"
#include "suts/subject/subject_spec.h"

namespace setbve {
namespace {

Json Totals(const Campaign& campaign) {
  const Status status = campaign.CurrentStatus();
  const Archive& archive = campaign.archive();
  const size_t islands = status.islands.size();
  std::vector<uint64_t> pairs(islands);
  std::ranges::transform(status.islands, pairs.begin(), &IslandStatus::pairs);
  std::vector<uint64_t> locks;
  uint64_t writes = 0;
  for (const Source source : kSources) {
    for (size_t i = 0; i < archive[source].stripes(); ++i) {
      const GridStats stats = archive[source].shard(i).Stats();
      locks.push_back(stats.locks);
      writes += stats.writes;
    }
  }
  return {{"phase", kPhaseNames[status.phase]},
          {"seconds", {status.counts.TotalSeconds()}},
          {"seconds_in_batches", {status.batch_seconds / static_cast<double>(islands)}},
          {"writes", {writes}},
          {"waits", {status.counts.lock_waits}},
          {"island_pairs", pairs},
          {"stripe_locks", locks}};
}

std::vector<size_t> HomeCells(const Grid& cells, size_t islands) {
  std::vector<size_t> sizes(islands);
  for (size_t i = 0; i < islands; ++i) {
    for (const Shard* shard : HomeShards(cells, i, islands)) sizes[i] += shard->size();
  }
  return sizes;
}

Json Measure(const std::vector<std::string>& arguments) {
  Json result;
  auto lap = [&result, start = Clock::now()](const char* name) mutable {
    result[name] = Seconds(Clock::now() - start).count();
    start = Clock::now();
  };
  SubjectSpec spec = {.name = arguments.at(0)};
  if (!arguments.at(1).empty()) spec.arguments = arguments[1];
  const Subject subject = LoadSubject(spec);
  const CampaignSettings settings = {
      .search = {.budget = {Budget::Unit::kSeconds, ParseDuration(arguments.at(4)).count()},
                 .threads = ParseCount(arguments.at(3), 1, kMaxThreads),
                 .strategy = kStrategyNames.Parse(arguments.at(2))},
      .force = true,
      .max_memory = UsableMemory() / 2};
  Campaign campaign(subject, settings, Open(subject, settings));
  lap("start");
  campaign.Run([&] { lap("search"); }, [&] { result["stages"].push_back(Totals(campaign)); });
  lap("last_save");
  std::ostringstream summary;
  PrintSummary(campaign.CurrentInfo(), campaign.archive(), kFirstScreen, summary);
  lap("summary");
  result["checkpoints"] = campaign.CurrentStatus().checkpoints.seconds;
  result["home_cells"] = HomeCells(campaign.archive().cells(), settings.search.threads);
  return result;
}

}  // namespace
}  // namespace setbve

int main(int argc, char** argv) {
  try {
    std::cout << setbve::Measure({argv + 1, argv + argc}) << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}

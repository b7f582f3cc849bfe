// contention SUBJECT STRATEGY THREADS SECONDS: what could cap the speed-up, by phase, as JSON.
#include <iostream>

#include "archive/store/pair_json.h"
#include "engine/search.h"
#include "engine/units.h"
#include "suts/subjects.h"

namespace setbve {
namespace {

// Totals so far.
struct Load {
  double seconds = 0;
  double seconds_in_batches = 0;  // The mean of the islands.
  double kept = 0;
  double waits = 0;
  std::vector<double> island_pairs;
  std::vector<double> stripe_locks;
};

Load Read(const Search& search, const Archive& archive) {
  const Counts counts = search.Progress().counts;
  Load load = {counts.TotalSeconds(), 0, static_cast<double>(counts.inserted + counts.improved),
               static_cast<double>(counts.lock_waits)};
  const size_t islands = search.settings().threads;
  for (size_t i = 0; i < islands; ++i) {
    load.island_pairs.push_back(static_cast<double>(search.tally(i).Read().TotalPairs()));
    load.seconds_in_batches += static_cast<double>(*search.tally(i).batch_nanoseconds) / 1e9 /
                               static_cast<double>(islands);
  }
  for (const Source source : kSources) {
    for (size_t i = 0; i < archive[source].stripes(); ++i)
      load.stripe_locks.push_back(static_cast<double>(archive[source].shard(i).Stats().locks));
  }
  return load;
}

Json Measure(const std::vector<std::string>& arguments) {
  const Subject subject = LoadSubject({.name = arguments.at(0)});
  const SearchSettings settings = {
      .budget = {Budget::Unit::kSeconds, ParseDuration(arguments.at(3)).count()},
      .threads = ParseCount(arguments.at(2), 1, kMaxThreads),
      .strategy = kStrategyNames.Parse(arguments.at(1))};
  Archive archive(subject.signature.size(), settings.threads);
  Search search(subject, {subject.signature, DefaultDescriptors(subject.categorical == true)},
                settings, archive);
  Json stages = Json::array();
  search.Run([&] {
    const Load load = Read(search, archive);
    stages.push_back({{"phase", kPhaseNames[search.Progress().phase]},
                      {"seconds", {load.seconds}},
                      {"seconds_in_batches", {load.seconds_in_batches}},
                      {"kept", {load.kept}},
                      {"waits", {load.waits}},
                      {"island_pairs", load.island_pairs},
                      {"stripe_locks", load.stripe_locks}});
  });
  return stages;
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

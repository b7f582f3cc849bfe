#include "engine/campaign/scaling.h"

#include "engine/campaign/machine.h"
#include "engine/campaign/search.h"
#include "suts/base/console.h"
#include "suts/base/units.h"

namespace setbve::inline campaign {
namespace {

Counts RunOnce(const Subject& subject, const Scoring& scoring, const SearchSettings& settings) {
  Archive archive(scoring.signature.size(), settings.threads, settings.selection,
                  Ledger::kUnlimited, HomeNodes(settings.threads));
  Search search(subject, scoring, settings, archive);
  search.Run();
  return search.Progress().counts;
}

double Rate(const Counts& counts) {
  return static_cast<double>(counts.TotalPairs()) / counts.TotalSeconds();
}

ScalingPoint Summarise(std::vector<Counts> runs) {
  std::ranges::sort(runs, {}, Rate);
  const Counts& middle = runs[runs.size() / 2];
  const double median = (Rate(runs[(runs.size() - 1) / 2]) + Rate(middle)) / 2;
  return {.pairs_per_second = median,
          .spread = (Rate(runs.back()) - Rate(runs.front())) / median,
          .lock_waits_per_million_pairs = 1e6 * static_cast<double>(middle.lock_waits) /
                                          static_cast<double>(middle.TotalPairs())};
}

}  // namespace

std::string LikelyLimit(const Scaling& scaling, const ScalingPoint& point) {
  constexpr double kGoodEfficiency = 0.85;
  constexpr double kSecondsPerLockWait = 2e-6;
  if (point.exceeds_cpus) return "more threads than CPUs";
  if (point.efficiency >= kGoodEfficiency) return "";
  if (point.threads > scaling.cores) return "hyperthreads, which share a core";
  const double loss = 1 - point.efficiency;
  const double waiting = point.lock_waits_per_million_pairs / 1e6 * point.pairs_per_second *
                         kSecondsPerLockWait / static_cast<double>(point.threads);
  if (2 * waiting > loss) return "waiting for locks, as when there are few cells";
  if (point.spread > loss) return "noise; repeat on a quiet machine";
  const double seconds = static_cast<double>(scaling.pairs) / point.pairs_per_second;
  if (seconds < 1) return "runs so short that their start counts; give more --time";
  if (scaling.nodes.size() > 1) return "memory bandwidth, or traffic between NUMA nodes";
  return "memory bandwidth, a lower clock, or other work on the machine";
}

std::vector<size_t> DefaultThreadCounts(size_t cpus) {
  std::vector<size_t> counts;
  for (size_t count = 1; count < cpus; count *= 2) counts.push_back(count);
  counts.push_back(cpus);
  return counts;
}

Scaling MeasureScaling(const Subject& subject, const Scoring& scoring, SearchSettings settings,
                       std::span<const size_t> thread_counts, size_t repeats) {
  if (!settings.budget.InPairs()) {
    settings.threads = thread_counts.front();
    const uint64_t pairs = std::max<uint64_t>(RunOnce(subject, scoring, settings).TotalPairs(), 1);
    settings.budget = {Budget::Unit::kPairs, static_cast<double>(pairs)};
  }
  // The counts take turns, so that a machine that drifts affects all alike.
  std::vector<std::vector<Counts>> runs(thread_counts.size());
  for (size_t repeat = 1; repeat <= repeats; ++repeat, ++settings.seed) {
    for (size_t i = 0; i < thread_counts.size(); ++i) {
      settings.threads = thread_counts[i];
      runs[i].push_back(RunOnce(subject, scoring, settings));
      Log(absl::StrFormat("repeat %d of %d, %d thread(s): %s pairs/s", repeat, repeats,
                          settings.threads, PrintAmount(Rate(runs[i].back()))));
    }
  }
  Scaling scaling = {.pairs = static_cast<uint64_t>(settings.budget.amount),
                     .cpus = UsableCpus(),
                     .cores = UsableCores(),
                     .nodes = UsableNodes()};
  for (size_t i = 0; i < thread_counts.size(); ++i) {
    ScalingPoint& point = scaling.points.emplace_back(Summarise(runs[i]));
    point.threads = thread_counts[i];
    point.speedup = point.pairs_per_second / scaling.points.front().pairs_per_second;
    point.efficiency = point.speedup * static_cast<double>(thread_counts.front()) /
                       static_cast<double>(point.threads);
    point.exceeds_cpus = point.threads > scaling.cpus;
    point.likely_limit = LikelyLimit(scaling, point);
  }
  return scaling;
}

}  // namespace setbve::inline campaign

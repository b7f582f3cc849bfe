#include "engine/service/metrics.h"

#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include "engine/scan/answer.h"
#include "suts/base/resident.h"

namespace setbve::inline service {
namespace {

using prometheus::ClientMetric;
using prometheus::MetricFamily;
using prometheus::MetricType;

constexpr size_t kMostFunctionsWithSeries = 1000;

struct Sample {
  template <typename Number>
  // NOLINTNEXTLINE(google-explicit-constructor): a bare number is a sample without labels.
  Sample(Number number, std::vector<ClientMetric::Label> sample_labels = {})
      : value(static_cast<double>(number)), labels(std::move(sample_labels)) {}

  double value;
  std::vector<ClientMetric::Label> labels;
};

template <typename Labels, typename Values>
std::vector<Sample> By(const char* label, const Labels& names, const Values& values) {
  std::vector<Sample> samples;
  for (size_t i = 0; i < names.size(); ++i) {
    samples.push_back({values[i], {{label, std::string(names[i])}}});
  }
  return samples;
}

// By convention, a counter's name ends in _total.
MetricFamily Family(const std::string& name, const char* help, const std::vector<Sample>& samples) {
  MetricFamily family = {name, help,
                         name.ends_with("_total") ? MetricType::Counter : MetricType::Gauge};
  for (const Sample& sample : samples) {
    family.metric.push_back(
        {.label = sample.labels, .counter = {sample.value}, .gauge = {sample.value}});
  }
  return family;
}

MetricFamily BatchHistogram(const Status& status) {
  ClientMetric::Histogram histogram = {.sample_sum = status.batch_seconds};
  for (size_t i = 0; i < status.batches.size(); ++i) {
    histogram.sample_count += status.batches[i];
    histogram.bucket.push_back({histogram.sample_count, i < kBatchSecondsBounds.size()
                                                            ? kBatchSecondsBounds[i]
                                                            : INFINITY});
  }
  return {"setbve_batch_duration_seconds",
          "Time for an island to make, evaluate and offer one batch.",
          MetricType::Histogram,
          {{.histogram = histogram}}};
}

}  // namespace

std::string RenderMetrics(const RunInfo& info, const Status& status) {
  // After a kill the file's totals fall back to a checkpoint. Prometheus would take that for a
  // restart from zero, and the whole total for new work.
  const Counts& counts = status.counts_since_start;
  std::vector<Sample> islands;
  for (size_t i = 0; i < status.islands.size(); ++i) {
    islands.push_back({status.islands[i].pairs, {{"island", std::to_string(i)}}});
  }
  std::array<int, kPhases.size()> current_phase{};
  current_phase[static_cast<size_t>(status.phase)] = 1;
  const std::array results = {"inserted", "improved", "rejected", "no_room"};
  return prometheus::TextSerializer().Serialize({
      Family("setbve_build_info", "The program's version.", {{1, {{"version", SETBVE_VERSION}}}}),
      Family("setbve_run_info", "What is explored, and how.",
             {{1,
               {{"subject", Printable(info.identity.subject, 200)},
                {"strategy", info.legs.back().strategy}}}}),
      Family("setbve_pairs_total", "Pairs made and evaluated.",
             By("phase", kPhaseNames.names, counts.pairs)),
      Family("setbve_calls_total", "Calls of the subject.", {counts.calls}),
      Family("setbve_island_pairs_total", "Pairs by island, since this process started.", islands),
      Family("setbve_archive_cells", "Occupied cells.",
             By("validity", kValidityNames.names, status.cells.by_validity)),
      Family("setbve_archive_updates_total", "What became of pairs.",
             By("result", results,
                std::array{counts.inserted, counts.improved, counts.rejected, counts.no_room})),
      Family("setbve_qd_score", "The sum of the cells' program derivatives.",
             {status.cells.score_sum}),
      Family("setbve_boundary_kinds", "Kinds of boundary on record, before near-copies are folded.",
             {status.kinds}),
      Family("setbve_subject_faults_total", "Calls that died or hung.",
             By("type", kFaultTypes, counts.faults)),
      Family("setbve_phase", "1 for the phase that is running.",
             By("phase", kPhaseNames.names, current_phase)),
      Family("setbve_budget_remaining_seconds", "Time left, estimated for a budget in pairs.",
             {status.seconds_left}),
      Family("setbve_last_discovery_timestamp_seconds", "When a new cell or kind was last found.",
             {status.last_discovery}),
      Family("setbve_last_checkpoint_timestamp_seconds", "When the run file was last saved.",
             {status.checkpoints.last}),
      Family("setbve_checkpoint_failures_total", "Checkpoints that could not be written.",
             {status.checkpoints.failures}),
      Family("setbve_shard_lock_waits_total", "Times that a shard's lock was busy.",
             {counts.lock_waits}),
      Family("setbve_memory_limit_bytes", "The value of --max-memory.", {status.memory_limit}),
      Family("setbve_memory_cap_reached", "1 once new cells are turned away for want of memory.",
             {status.at_memory_cap}),
      Family("process_resident_memory_bytes", "Resident memory.", {ResidentBytes()}),
      BatchHistogram(status),
  });
}

std::string RenderScanMetrics(const scan::Survey& survey, const scan::Activity& activity) {
  const auto by_function = [&](auto measure) {
    std::vector<Sample> samples;
    for (size_t i = 0; i < survey.functions.size() && samples.size() < kMostFunctionsWithSeries;
         ++i) {
      const scan::Function& function = survey.functions[i];
      if (!function.target.reason.empty()) continue;
      const scan::Yield none;
      samples.push_back({measure(function.IsExplored() ? function.standing.yield : none, i),
                         {{"subject", Printable(function.target.subject)}}});
    }
    return samples;
  };
  const scan::Totals totals(survey);
  const uint64_t set_aside = std::ranges::count_if(
      survey.functions, [](const scan::Function& each) { return !each.standing.reason.empty(); });
  const std::array states = {"explored", "waiting", "set_aside", "left_out"};
  const uint64_t left_out = totals.functions - totals.explored - totals.unreached - set_aside;
  return prometheus::TextSerializer().Serialize({
      Family(
          "setbve_scan_functions", "Functions, by what has become of them.",
          By("state", states, std::array{totals.explored, totals.unreached, set_aside, left_out})),
      Family("setbve_scan_suspects", "Suspects in all functions.", {totals.yield.suspects}),
      Family("setbve_scan_thresholds", "Thresholds in all functions.", {totals.yield.thresholds}),
      Family("setbve_scan_slices_total", "Turns that functions have had.", {activity.slices}),
      Family("setbve_scan_resident_memory_bytes", "Resident memory, with slices and workers.",
             {activity.resident_bytes}),
      Family("setbve_function_suspects", "A function's suspects, as of its last slice.",
             by_function([](const scan::Yield& yield, size_t) { return yield.suspects; })),
      Family("setbve_function_thresholds", "A function's thresholds, as of its last slice.",
             by_function([](const scan::Yield& yield, size_t) { return yield.thresholds; })),
      Family("setbve_function_pairs", "Pairs in a function's run file, as of its last slice.",
             by_function([](const scan::Yield& yield, size_t) { return yield.pairs; })),
      Family("setbve_function_threads", "Threads at work on a function now.",
             by_function([&](const scan::Yield&, size_t i) {
               return activity.running.contains(i) ? activity.running.at(i) : 0;
             })),
  });
}

}  // namespace setbve::inline service

#include "engine/service/scan_service.h"

#include "engine/ci/diff_folder.h"
#include "engine/scan/answer.h"
#include "engine/service/metrics.h"

namespace setbve::inline service {

ScanService::ScanService(HttpServer& server, const scan::Scanner& scanner)
    : scanner_(scanner),
      routes_(
          server, Page::kScan, [this](bool /*has_ended*/) { return StatusJson(); },
          [this] { return Metrics(); }) {}

// To the series that it shares with a run, a scan is one run on all its functions.
std::string ScanService::Metrics() const {
  const CampaignSettings& settings = scanner_.settings();
  RunInfo info;
  info.identity.subject = settings.out;
  info.legs.emplace_back().strategy = kStrategyNames[settings.search.strategy];
  Status status = {.phase = Phase::kExplorer,
                   .seconds_left = std::max(scanner_.TimeLeft().count(), 0.0),
                   .last_discovery = started_,
                   .memory_limit = settings.max_memory};
  std::string own;
  scanner_.Inspect([&](const scan::Survey& survey, const scan::Activity& activity) {
    const scan::Yield total = scan::Totals(survey).yield;
    status.counts_since_start = activity.work.counts;
    status.batches = activity.work.batches;
    status.batch_seconds = activity.work.batch_seconds;
    status.checkpoints = {.last = std::max(activity.work.last_save, started_),
                          .failures = activity.work.checkpoint_failures};
    status.cells = {total.cells, total.score_sum};
    status.kinds = total.kinds;
    status.at_memory_cap = activity.at_memory_cap;
    for (const scan::Function& function : survey.functions) {
      status.last_discovery = std::max(status.last_discovery, function.standing.last_discovery);
    }
    own = RenderScanMetrics(survey, activity);
  });
  return RenderMetrics(info, status) + own;
}

Json ScanService::StatusJson() const {
  Json status = {{"seconds_left", std::max(scanner_.TimeLeft().count(), 0.0)}};  // Or null.
  const std::string& folder = scanner_.settings().out;
  scan::Survey of_diff;  // Its run files are read once the scanner is free again.
  scanner_.Inspect([&](const scan::Survey& survey, const scan::Activity& activity) {
    if (ci::IsDiffFolder(folder)) of_diff = survey;
    status.update(scan::AnswerJson(survey, std::nullopt));
    for (const auto& [function, threads] : activity.running) {
      status["functions"][function]["threads"] = threads;
    }
    status.update({{"pairs", activity.work.counts.TotalPairs()},
                   {"calls", activity.work.counts.calls},
                   {"checkpoint_failing", !activity.failure.empty()},
                   {"at_memory_cap", activity.at_memory_cap}});
  });
  ci::AddDiffTo(status, folder, of_diff);
  return status;
}

}  // namespace setbve::inline service

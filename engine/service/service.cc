#include "engine/service/service.h"

#include "engine/results/page.h"
#include "engine/results/summary.h"
#include "engine/service/metrics.h"

namespace setbve {

Service::Service(HttpServer& server, const Campaign& campaign)
    : server_(server), campaign_(campaign) {
  const auto metrics = [&campaign, info = campaign.CurrentInfo()] {
    return RenderMetrics(info, campaign.CurrentStatus());
  };
  server.Start({
      {"/", {"text/html; charset=utf-8", [this] { return RenderPage(Page::kLive, StatusJson()); }}},
      {"/healthz", {"text/plain; charset=utf-8", [] { return "ok\n"; }}},
      {"/metrics", {"text/plain; version=0.0.4; charset=utf-8", metrics}},
      {"/status", {"application/json", [this] { return Dump(StatusJson()) + '\n'; }}},
  });
}

Json Service::StatusJson() {
  const Status status = campaign_.CurrentStatus();
  const RunInfo info = campaign_.CurrentInfo();
  Json islands = Json::array();
  for (const IslandStatus& island : status.islands) {
    islands.push_back({{"pairs", island.pairs}, {"pairs_per_second", island.pairs_per_second}});
  }
  return {{"subject", Printable(info.identity.subject)},
          {"function", info.function},
          {"phase", kPhaseNames[status.phase]},
          {"seconds_left", status.seconds_left},  // Infinity becomes null.
          {"search_seconds", status.counts.TotalSeconds()},
          {"pairs", status.counts.TotalPairs()},
          {"pairs_per_second", status.pairs_per_second},
          {"calls", status.counts.calls},
          {"cells", status.cells.size()},
          {"checkpoint_failing", status.checkpoints.failing},
          {"at_memory_cap", status.at_memory_cap},
          {"islands", islands},
          {"curve", CurveJson(info.curve)},
          {"kinds", BestKinds(info)}};
}

// However many clients ask, ranking takes at most a fiftieth of one core.
Json Service::BestKinds(const RunInfo& info) {
  const std::lock_guard lock(kinds_mutex_);
  if (const Clock::time_point start = Clock::now(); start >= kinds_expire_) {
    Nursery nursery;  // Or this thread would keep for good every value that it reads.
    const Nursery::Scope scope(nursery);
    kinds_ = PageKindsJson(info, campaign_.archive(), kFirstScreen);
    kinds_expire_ = start + 50 * (Clock::now() - start);
  }
  return kinds_;
}

}  // namespace setbve

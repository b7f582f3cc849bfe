#include "engine/service/service.h"

#include "engine/diff/page.h"
#include "engine/results/summary.h"
#include "engine/service/disagreements.h"
#include "engine/service/metrics.h"

namespace setbve::inline service {

Service::Service(HttpServer& server, const Campaign& campaign, std::string baseline)
    : campaign_(campaign),
      baseline_(std::move(baseline)),
      routes_(server, Page::kLive, std::bind_front(&Service::StatusJson, this),
              [&campaign, info = campaign.CurrentInfo()] {
                return RenderMetrics(info, campaign.CurrentStatus());
              }) {}

Json Service::StatusJson(bool has_ended) {
  const Status status = campaign_.CurrentStatus();
  const RunInfo info = campaign_.CurrentInfo();
  Json islands = Json::array();
  for (const IslandStatus& island : status.islands) {
    islands.push_back({{"pairs", island.pairs}, {"pairs_per_second", island.pairs_per_second}});
  }
  Json json = {{"subject", Printable(info.identity.subject)},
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
               {"curve", CurveJson(info.curve)}};
  json.update(has_ended ? Found(info, has_ended) : RecentlyFound(info));
  return json;
}

Json Service::Found(const RunInfo& info, bool has_ended) const {
  Nursery nursery;  // Frees the values that this thread reads.
  const Nursery::Scope scope(nursery);
  if (baseline_.empty()) return {{"kinds", PageKindsJson(info, campaign_.archive(), kFirstScreen)}};
  // A diff's boundaries are those of a subject that setbve has made up, and mean nothing to users.
  Json found = {{"kinds", Json::array()},
                {"baseline", ValidUtf8(baseline_)},
                {"disagreements", DisagreementsJson(info, campaign_.archive())}};
  if (has_ended && !info.findings.empty()) found["result"] = DiffPageJson(info, Findings::Of(info));
  return found;
}

// However many clients ask, reading the archive takes at most a fiftieth of one core.
Json Service::RecentlyFound(const RunInfo& info) {
  const std::lock_guard lock(found_mutex_);
  if (const Clock::time_point start = Clock::now(); start >= found_expires_) {
    found_ = Found(info, /*has_ended=*/false);
    found_expires_ = start + 50 * (Clock::now() - start);
  }
  return found_;
}

}  // namespace setbve::inline service

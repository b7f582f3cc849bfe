// A search that lasts: it has a run file, checkpoints, a growth curve and a memory cap.
//
// One thread makes a campaign and calls Run. Any thread may call the rest.
#pragma once

#include "engine/open_run.h"
#include "engine/search.h"
#include "engine/status.h"

namespace setbve {

// One rank's part of the last leg of a run.
struct Portion {
  SearchSettings settings;
  double budget_spent = 0;
};
Portion PortionOf(const CampaignSettings& settings, const RunInfo& info, size_t rank);

// What another rank has done in this leg.
struct RankReport {
  Counts counts;
  std::vector<uint64_t> island_pairs;
};

class Campaign {
 public:
  Campaign(const Subject& subject, CampaignSettings settings, OpenRun run);

  // Searches, saves and closes the file. Throws if the search or the last save fails.
  void Run(absl::FunctionRef<void()> before_last_save);
  void Stop() { search_.Stop(); }
  void Hear(int rank, RankReport report);

  bool was_stopped() const { return search_.was_stopped(); }

  Status CurrentStatus() const;
  RunInfo CurrentInfo() const;
  Archive& archive() const { return *run_.archive; }
  const std::string& path() const { return run_.path; }
  const CampaignSettings& settings() const { return settings_; }

 private:
  SearchProgress Progress() const;  // Of all ranks.
  std::vector<uint64_t> IslandPairs() const;
  void Observe();
  void ExtendCurve();
  void Checkpoint();
  void SaveForGood();

  const Subject& subject_;
  const CampaignSettings settings_;
  OpenRun run_;
  const Counts earlier_counts_;
  Search search_;

  mutable std::mutex ranks_mutex_;
  std::map<int, RankReport> ranks_;

  // Guards what follows, and the curve in `run_`.
  mutable std::mutex mutex_;
  Status observed_;  // The parts that only a series of observations can give.
  Clock::time_point rates_measured_ = Clock::now();
  Clock::time_point last_discovery_ = Clock::now();
  uint64_t discoveries_ = 0;
  bool fell_quiet_ = false;
};

}  // namespace setbve

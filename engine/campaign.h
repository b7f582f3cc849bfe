// A search that lasts: it has a run file, checkpoints, a growth curve and a memory cap.
//
// One thread makes a campaign and calls Run. Any thread may call the const methods and Stop.
#pragma once

#include "engine/open_run.h"
#include "engine/search.h"
#include "engine/status.h"

namespace setbve {

class Campaign {
 public:
  Campaign(const Subject& subject, CampaignSettings settings, OpenRun run);

  // Searches, saves and closes the file. Throws if the search or the last save fails.
  void Run();
  void Stop() { search_.Stop(); }

  Status CurrentStatus() const;
  RunInfo CurrentInfo() const;
  const Archive& archive() const { return *run_.archive; }
  const std::string& path() const { return run_.path; }
  const CampaignSettings& settings() const { return settings_; }

 private:
  void Observe();
  void ExtendCurve();
  void Checkpoint();
  void SaveForGood();

  const Subject& subject_;
  const CampaignSettings settings_;
  OpenRun run_;
  const Counts earlier_counts_;
  Search search_;

  // Guards what follows, and the curve in `run_`.
  mutable std::mutex mutex_;
  Status observed_;  // The parts that only a series of observations can give.
  Clock::time_point rates_measured_ = Clock::now();
  Clock::time_point last_discovery_ = Clock::now();
  uint64_t discoveries_ = 0;
  bool fell_quiet_ = false;
};

}  // namespace setbve

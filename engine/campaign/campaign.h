// A search that lasts: it has a run file, checkpoints, a growth curve and a memory cap.
//
// One thread makes a campaign and calls Run. Any thread may call the rest.
#pragma once

#include "engine/campaign/open_run.h"
#include "engine/campaign/search.h"
#include "engine/campaign/trends.h"

namespace setbve::inline campaign {

// One rank's part of the last leg of a run.
SearchSettings PortionOf(const CampaignSettings& settings, const RunInfo& info, size_t rank);

// What another rank has done in this leg.
struct RankReport {
  Counts counts;
  std::vector<uint64_t> island_pairs;
};

class Campaign {
 public:
  Campaign(const Subject& subject, CampaignSettings settings, OpenRun run);

  // Searches, saves and closes the file. Throws if the search or the last save fails.
  void Run(
      absl::FunctionRef<void()> before_last_save,
      absl::FunctionRef<void()> after_each_stage = [] {});
  void Stop() { search_.Stop(); }
  void Hear(int rank, RankReport report);

  bool was_stopped() const { return search_.was_stopped(); }

  Status CurrentStatus() const;
  RunInfo CurrentInfo() const;
  Archive& archive() const { return *run_.archive; }
  // Not while Run is at work: a save may move the run to another file.
  const std::string& path() const { return run_.writer->path(); }
  const CampaignSettings& settings() const { return settings_; }

 private:
  SearchProgress Progress() const;  // Of all ranks.
  std::vector<uint64_t> IslandPairs() const;
  void Observe();
  void ExtendCurve();
  Seconds Checkpoint();  // Returns the pause before the next.
  RunInfo InfoToSave() const;
  void SaveAndClose();
  void SaveForGood();
  // Between stages, so that a run that is killed has been reviewed too.
  void ReviewIfDue();
  bool TryReview(Seconds limit);  // False if there is no memory for it.

  const Subject& subject_;
  const CampaignSettings settings_;
  OpenRun run_;
  const Counts earlier_counts_;
  Search search_;
  Clock::time_point reviewed_ = Clock::now();

  mutable std::mutex ranks_mutex_;
  std::vector<RankReport>
      ranks_;  // From rank 1 on, each taken to be like this one until it reports.

  // Guards what follows, and the info in `run_`.
  mutable std::mutex mutex_;
  Trends trends_;
  CheckpointStatus checkpoints_;
  uint64_t review_calls_ = 0;
  bool warned_of_cap_ = false;
  bool fell_quiet_ = false;
};

}  // namespace setbve::inline campaign

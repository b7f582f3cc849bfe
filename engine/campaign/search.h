// The scheduler: islands at work on an archive, phase by phase. It knows no file and no terminal.
//
// One thread calls Run. Any thread may call the rest, at any time.
#pragma once

#include <mutex>

#include "engine/campaign/island_threads.h"
#include "engine/campaign/settings.h"
#include "islands/island.h"

namespace setbve::inline campaign {

struct SearchProgress {
  Counts counts;
  Phase phase = Phase::kSampler;
  double budget_spent = 0;
};

class Search {
 public:
  // `subject` and `archive` outlive the search.
  Search(const Subject& subject, Scoring scoring, SearchSettings settings, Archive& archive);

  // Returns when the budget is spent, or soon after Stop.
  void Run(absl::FunctionRef<void()> after_each_stage = [] {});
  void Stop() { stop_ = true; }

  bool was_stopped() const { return stop_; }
  SearchProgress Progress() const;
  const SearchSettings& settings() const { return settings_; }
  const Tally& tally(size_t island) const { return members_[island].island->tally(); }

 private:
  struct Member {
    std::unique_ptr<Island> island;
    PhaseEmitters emitters;
  };

  void RunStage(const Stage& stage, double spent);
  void Sow();  // The seeds, in at most half of the budget.
  void Trace(Allowance& allowance);
  void OnEachIsland(absl::FunctionRef<void(Member&)> task);
  void SwitchPhase(std::optional<Phase> next);

  const Scoring scoring_;
  const SearchSettings settings_;
  Archive& archive_;
  IslandThreads threads_;
  std::vector<Member> members_;

  mutable std::mutex clock_mutex_;
  Phase phase_ = Phase::kSampler;
  std::optional<Clock::time_point> phase_start_;
  std::array<double, kPhases.size()> seconds_{};

  alignas(kCacheLine) std::atomic<bool> stop_ = false;  // Read for every batch, so on its own line.
};

}  // namespace setbve::inline campaign

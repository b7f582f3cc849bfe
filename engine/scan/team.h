// The ranks of an MPI job, which share out a scan's functions and write to one folder. Rank 0 finds
// the functions and hears of every result. One thread uses a team.
#pragma once

#include "engine/cluster/link.h"
#include "engine/scan/scanner.h"

namespace setbve::scan {

struct Plan {
  Project project;
  double seconds_spent = 0;
};

class Team {
 public:
  explicit Team(Link& link) : link_(link) {}

  void Announce(const Plan& plan);  // By rank 0.
  Plan AwaitPlan(bool (*should_stop)());

  // Rank 0 hears the others, and they tell it of the functions that have `changed`.
  void Exchange(Scanner& scanner, std::span<const size_t> changed);

  bool was_told_to_stop() const { return was_told_to_stop_; }

  // Once this rank's own slices have ended. Rank 0 waits for the others', and stops them if
  // `should_stop` says so.
  void Disband(Scanner& scanner, absl::FunctionRef<bool()> should_stop);

 private:
  void Report(const Scanner& scanner, std::span<const size_t> changed, int tag);
  void TellAll(int tag, const std::string& bytes = "");

  Link& link_;
  int done_ = 0;
  bool was_told_to_stop_ = false;
  bool is_dismissed_ = false;
  Clock::time_point next_report_;
};

}  // namespace setbve::scan

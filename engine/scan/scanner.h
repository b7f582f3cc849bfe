// Runs the slices of a scan, within its time and its memory.
//
// One thread makes a scanner and calls Run. Any thread may call the rest.
#pragma once

#include <list>
#include <mutex>

#include "engine/scan/folder.h"
#include "engine/scan/schedule.h"
#include "engine/scan/slice.h"

namespace setbve::scan {

// What one rank is doing.
struct Activity {
  void Add(const Activity& other);

  Work work;
  std::map<size_t, size_t> running;  // The threads of each function that has a slice.
  uint64_t slices = 0;
  uint64_t resident_bytes = 0;  // With its slices and their workers.
  bool at_memory_cap = false;
  std::string failure;  // Why something could not be saved, if so.
};

// As many of the threads as the memory allows. Throws UsageError if that is none.
size_t AffordableThreads(const CampaignSettings& settings);

class Scanner {
 public:
  // `arguments` are this program's. The budget in `settings` counts from `start`. Of the functions
  // that can be called, this rank takes every `settings.ranks`th. Throws UsageError.
  Scanner(std::vector<std::string> arguments, const CampaignSettings& settings, Survey survey,
          Clock::time_point start, size_t rank = 0);

  // Calls `tick` every few milliseconds, with the functions whose standing has just changed.
  void Run(absl::FunctionRef<bool()> should_stop,
           absl::FunctionRef<void(std::span<const size_t>)> tick);

  // What another rank tells of itself, and of some of its functions.
  void Hear(int rank, Activity activity, const std::map<size_t, Standing>& standings);

  // `look` must not call the scanner.
  void Inspect(absl::FunctionRef<void(const Survey&, const Activity&)> look) const;

  Seconds TimeLeft() const;  // Infinite without a budget in time.
  const CampaignSettings& settings() const { return settings_; }
  size_t threads() const { return threads_; }

 private:
  struct Running {
    Running(const Turn& its_turn, const std::vector<std::string>& arguments, const Order& order)
        : turn(its_turn), slice(arguments, order) {}

    Turn turn;
    Slice slice;
    Clock::time_point start = Clock::now();
    uint64_t resident_bytes = 0;
  };

  void StartSlices();
  Seconds LoadLimit() const;
  void Attend();
  void KillStragglers(Seconds late, bool was_stopped);
  void KeepUnderCap();
  bool IsQuiet() const;
  // `refusal` is the scanner's own, for a slice that it kills.
  void Finish(std::list<Running>::iterator running, const std::string& refusal = "");
  void SetAsideItsFile(const Function& function);
  void Save(size_t function);
  void Postpone(size_t function, const std::string& why);
  void SaveAgain();

  const std::vector<std::string> arguments_;
  const CampaignSettings settings_;
  const Clock::time_point start_;
  const size_t threads_;
  const uint64_t memory_per_thread_;

  // Guards what follows against other threads.
  mutable std::mutex mutex_;
  Survey survey_;
  const std::vector<size_t> mine_;
  Schedule schedule_;
  std::list<Running> running_;
  Activity ended_;  // Without the slices that are running.
  std::map<int, Activity> others_;
  std::vector<size_t> changed_;
  std::map<size_t, std::string> unsaved_;  // With why. No slice of a timed scan starts meanwhile.
  bool has_warned_of_saving_ = false;      // Since a slice last saved its results.
  Clock::time_point next_retry_;
  Clock::time_point last_news_ = Clock::now();
  Clock::time_point next_weighing_;
};

}  // namespace setbve::scan

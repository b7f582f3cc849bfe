// Which function goes next, for how long and on how many threads. It reads no clock.
#pragma once

#include "engine/scan/standing.h"

namespace setbve::scan {

// Whether a slice that took a function from one yield to the other has found something new.
bool IsNews(const Yield& before, const Yield& after);

struct Turn {
  size_t function = 0;
  size_t threads = 1;
  Seconds length{};       // Of the search alone.
  bool is_first = false;  // In this scan.
};

class Schedule {
 public:
  // `functions` outlive it, and their standings change only between Next and End. It takes those
  // at the positions `mine`. With `once`, each gets a single turn.
  Schedule(std::span<const Function> functions, std::span<const size_t> mine, size_t threads,
           bool once);

  Schedule(const Schedule&) = delete;
  Schedule& operator=(const Schedule&) = delete;

  // Nothing if no function is waiting, no thread is free, or the time is too short for another
  // turn.
  std::optional<Turn> Next(Seconds left);

  // `overhead` is how much longer than its search it took, if it got to search.
  void End(const Turn& turn, std::optional<Seconds> overhead);

  // Ends the turn as if it had not been given.
  void Withdraw(const Turn& turn);

  // It gets no more turns.
  void Retire(size_t function);

  // How many functions have had no turn with today's code.
  size_t Unreached() const;

 private:
  struct File {
    size_t functions = 0;
    bool is_tried = false;
    bool is_proven = false;  // A turn of one of its functions has ended, so loading it does too.
  };

  struct Place {
    size_t function = 0;
    File* file = nullptr;
    size_t in_file = 0;  // How many of its file's functions come before it.
    bool is_running = false;
    bool has_had_turn = false;
    bool is_retired = false;
  };

  bool IsWaiting(const Place& place) const;
  double Weight(const Place& place) const;
  size_t ThreadsFor(const Place& place) const;
  Seconds LengthFor(const Place& place, size_t threads, Seconds left) const;

  std::span<const Function> functions_;
  std::map<std::string_view, File> files_;
  std::vector<Place> places_;
  size_t threads_;
  size_t free_;
  bool once_;
  size_t turns_ = 0;
  Seconds reserve_{};
  Seconds far_lead_{};  // How much more the functions far from a change have had than the others.
  Seconds overhead_{0.2};  // A moving average.
};

}  // namespace setbve::scan

#include "engine/scan/schedule.h"

#include <cmath>

namespace setbve::scan {
namespace {

constexpr Seconds kShortest{0.15};
constexpr Seconds kLongestFirst{2};
constexpr Seconds kLongest{600};
// The share of the time that is kept for the functions whose first turns found most.
constexpr double kReserve = 0.25;
constexpr double kSearchOverOverhead = 4;

}  // namespace

bool IsNews(const Yield& before, const Yield& after) {
  // Minor kinds never stop coming, so only many of them count as a discovery.
  return after.suspects + after.thresholds > before.suspects + before.thresholds ||
         after.kinds > before.kinds + before.kinds / 4;
}

Schedule::Schedule(std::span<const Function> functions, std::span<const size_t> mine,
                   size_t threads, bool once)
    : functions_(functions), threads_(threads), free_(threads), once_(once) {
  for (const size_t i : mine) {
    File& file = files_[functions[i].target.source];
    places_.push_back({i, &file, file.functions++});
  }
}

bool Schedule::IsWaiting(const Place& place) const {
  const Function& function = functions_[place.function];
  // One turn has shown that a change does not bear on it.
  const bool is_cleared =
      function.target.IsFar() && function.IsExplored() && !function.standing.yield.meets_change;
  return !place.is_running && !place.is_retired && !is_cleared && function.IsCallable();
}

size_t Schedule::Unreached() const {
  return std::ranges::count_if(places_, [&](const Place& place) {
    return functions_[place.function].IsCallable() && !functions_[place.function].IsCurrent();
  });
}

// Each quiet turn halves a function's claim.
double Schedule::Weight(const Place& place) const {
  const Function& function = functions_[place.function];
  if (!function.IsCurrent()) return 1;
  return std::exp2(-std::min<double>(static_cast<double>(function.standing.quiet_slices), 500));
}

size_t Schedule::ThreadsFor(const Place& place) const {
  double total = 0;
  size_t waiting = 0;
  for (const Place& other : places_) {
    waiting += IsWaiting(other);
    if (IsWaiting(other) || other.is_running) total += Weight(other);
  }
  const auto due =
      static_cast<size_t>(std::lround(static_cast<double>(threads_) * Weight(place) / total));
  // No thread stays idle for want of functions.
  return waiting == 1 ? free_ : std::clamp<size_t>(due, 1, free_);
}

Seconds Schedule::LengthFor(const Place& place, size_t threads, Seconds left) const {
  const Function& function = functions_[place.function];
  if (!function.IsCurrent()) {
    if (function.target.IsFar()) return 2 * kShortest;
    const auto lanes = static_cast<double>(threads_) / static_cast<double>(threads);
    const Seconds share = (left - reserve_) * lanes / static_cast<double>(Unreached());
    return std::clamp(share - overhead_, kShortest, kLongestFirst);
  }
  // Turns double in length, so that starting them costs ever less.
  return std::min(
      std::max(Seconds(function.standing.yield.search_seconds), kSearchOverOverhead * overhead_),
      kLongest);
}

std::optional<Turn> Schedule::Next(Seconds left) {
  if (free_ == 0) return std::nullopt;
  if (turns_ == 0) reserve_ = left * kReserve;
  // New code first, a function from each file in turn. Then code that has moved, and then whichever
  // has had least for its weight.
  const auto urgency = [&](const Place& place) {
    const Function& function = functions_[place.function];
    if (!IsWaiting(place)) return std::pair(5, 0.0);
    // An import that hangs should hold up only one thread.
    if (place.file->is_tried && !place.file->is_proven) return std::pair(4, 0.0);
    if (!function.IsCurrent()) {
      // In a diff, the nearest to the change come first, and the far ones get half of the time.
      return std::pair(function.target.IsFar() && far_lead_ > Seconds(0) ? 3 : 0,
                       function.target.distance * 1e6 + static_cast<double>(place.in_file));
    }
    return std::pair(function.standing.layout == function.target.layout ? 2 : 1,
                     function.standing.effort / Weight(place));
  };
  const auto place = std::ranges::min_element(places_, {}, urgency);
  if (place == places_.end() || !IsWaiting(*place)) return std::nullopt;
  // However short the time, each thread gets one turn.
  if (turns_ >= threads_ && left < overhead_ + kShortest) return std::nullopt;

  Turn turn = {
      .function = place->function, .threads = ThreadsFor(*place), .is_first = !place->has_had_turn};
  turn.length = LengthFor(*place, turn.threads, left);
  // What would be too short for a turn of its own is added to this one.
  if (Unreached() <= 1 && left < turn.length + 3 * overhead_ + kShortest) turn.length = left;
  place->is_running = place->has_had_turn = place->file->is_tried = true;
  place->is_retired = once_;
  const Seconds cost = (turn.length + overhead_) * turn.threads;
  far_lead_ += functions_[place->function].target.IsFar() ? cost : -cost;
  free_ -= turn.threads;
  turns_ += turn.threads;
  return turn;
}

void Schedule::Retire(size_t function) {
  std::ranges::find(places_, function, &Place::function)->is_retired = true;
}

void Schedule::Withdraw(const Turn& turn) {
  std::ranges::find(places_, turn.function, &Place::function)->has_had_turn = !turn.is_first;
  End(turn, std::nullopt);
}

void Schedule::End(const Turn& turn, std::optional<Seconds> overhead) {
  Place& place = *std::ranges::find(places_, turn.function, &Place::function);
  place.is_running = false;
  place.file->is_proven = true;
  free_ += turn.threads;
  if (overhead) overhead_ += (*overhead - overhead_) / 4;
}

}  // namespace setbve::scan

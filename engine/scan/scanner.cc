#include "engine/scan/scanner.h"

#include <filesystem>
#include <thread>

#include "engine/results/repeat.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/resident.h"
#include "suts/base/text.h"
#include "suts/base/units.h"
#include "suts/isolation/worker.h"

namespace setbve::scan {
namespace {

constexpr Seconds kTick{0.005};
constexpr Seconds kWeighEvery{0.05};
constexpr Seconds kTimeToSave{0.25};  // What a slice usually needs after its search.
constexpr Seconds kGrace{3};          // After the end, for a slice with nothing to save.
constexpr Seconds kLongestSave{120};
constexpr Seconds kLeastToLoad{8};
constexpr Seconds kLongestBuild{600};
constexpr Seconds kRetryEvery{2};
constexpr uint64_t kMebibyte = 1 << 20;
constexpr uint64_t kOwnMemory = 32 * kMebibyte;
constexpr uint64_t kLeastPerThread = 128 * kMebibyte;

// What was set aside gets another try in each scan, since its cause may lie outside the code.
std::vector<size_t> TakeShare(Survey& survey, size_t rank, size_t ranks) {
  std::vector<size_t> mine;
  size_t callable = 0;
  for (size_t i = 0; i < survey.functions.size(); ++i) {
    Function& function = survey.functions[i];
    function.standing.reason.clear();
    function.standing.crashes.clear();
    if (function.IsCallable() && callable++ % ranks == rank) mine.push_back(i);
  }
  return mine;
}

void Advance(Function& function, const Dispatch& dispatch, double effort) {
  Standing& standing = function.standing;
  if (dispatch.is_restarted) standing = {};
  if (standing.slices++ == 0 || IsNews(standing.yield, *dispatch.yield)) {
    standing.quiet_slices = 0;
    standing.last_discovery = UnixTime();
  } else {
    ++standing.quiet_slices;
  }
  standing.fingerprint = function.target.fingerprint;
  standing.layout = function.target.layout;
  standing.effort += effort;
  standing.yield = *dispatch.yield;
}

}  // namespace

size_t AffordableThreads(const CampaignSettings& settings) {
  if (settings.max_memory < kOwnMemory + kLeastPerThread) {
    throw UsageError("--max-memory: too little for a scan; give at least %dM",
                     (kOwnMemory + kLeastPerThread) / kMebibyte);
  }
  return std::min(settings.search.threads, (settings.max_memory - kOwnMemory) / kLeastPerThread);
}

void Activity::Add(const Activity& other) {
  work.Add(other.work);
  running.insert(other.running.begin(), other.running.end());
  slices += other.slices;
  resident_bytes += other.resident_bytes;
  at_memory_cap |= other.at_memory_cap;
  if (failure.empty()) failure = other.failure;
}

Scanner::Scanner(std::vector<std::string> arguments, const CampaignSettings& settings,
                 Survey survey, Clock::time_point start, size_t rank)
    : arguments_(std::move(arguments)),
      settings_(settings),
      start_(start),
      threads_(AffordableThreads(settings)),
      memory_per_thread_((settings.max_memory - kOwnMemory) / threads_),
      survey_(std::move(survey)),
      mine_(TakeShare(survey_, rank, settings.ranks)),
      schedule_(survey_.functions, mine_, threads_, settings.search.budget.InPairs()) {}

Seconds Scanner::TimeLeft() const {
  const Budget& budget = settings_.search.budget;
  if (budget.InPairs()) return Seconds(INFINITY);
  return Seconds(budget.amount - settings_.search.budget_spent) - (Clock::now() - start_);
}

void Scanner::Run(absl::FunctionRef<bool()> should_stop,
                  absl::FunctionRef<void(std::span<const size_t>)> tick) {
  std::optional<Clock::time_point> stopped;
  bool has_begun = false;
  for (bool is_busy = true; is_busy; std::this_thread::sleep_for(kTick)) {
    {
      const std::lock_guard lock(mutex_);
      Attend();
      KeepUnderCap();
      if (!stopped && (should_stop() || IsQuiet())) {
        stopped = Clock::now();
        for (const Running& running : running_) running.slice.Stop();
      }
      const bool goes_on = !stopped && (TimeLeft() > Seconds(0) || !has_begun);
      if (Clock::now() >= next_retry_) SaveAgain();
      const bool waits_for_room = !unsaved_.empty() && !settings_.search.budget.InPairs();
      if (goes_on && !waits_for_room) StartSlices();
      has_begun = true;
      KillStragglers(stopped ? Seconds(Clock::now() - *stopped) : -TimeLeft(), stopped.has_value());
      is_busy = !running_.empty() || (goes_on && waits_for_room);
      if (!is_busy) SaveAgain();
    }
    tick(std::exchange(changed_, {}));
  }
}

bool Scanner::IsQuiet() const {
  if (!settings_.until_quiet || Clock::now() - last_news_ < *settings_.until_quiet ||
      schedule_.Unreached() > 0) {
    return false;
  }
  Log("Nothing new for " + PrintDuration(*settings_.until_quiet) + "; stopping.");
  return true;
}

void Scanner::StartSlices() {
  const Budget& budget = settings_.search.budget;
  const Seconds left = std::min(TimeLeft(), Seconds(1e9));
  while (const std::optional<Turn> turn = schedule_.Next(left)) {
    const Function& function = survey_.functions[turn->function];
    Order order = {
        .function = function,
        .command = WithSeed(settings_.command, settings_.search.seed),
        .is_first = turn->is_first,
        .threads = turn->threads,
        .seed = HashOf(settings_.search.seed, HashText(function.target.subject)),
        .memory = memory_per_thread_ * turn->threads,
        // Discoveries are reported only at the end of a slice.
        .seconds = std::min(turn->length, settings_.until_quiet.value_or(2 * left) / 2).count(),
        .load_limit = LoadLimit().count(),
        .time_left = (left - kTimeToSave).count()};
    if (budget.InPairs()) {
      // The functions that are far from a change get as much again between them.
      const auto is_alike = [&](size_t i) {
        return survey_.functions[i].target.IsFar() == function.target.IsFar();
      };
      const auto sharers =
          static_cast<double>(std::ranges::count_if(mine_, is_alike) * settings_.ranks);
      order.pairs = static_cast<uint64_t>(std::ceil(budget.amount / sharers));
    }
    running_.emplace_back(*turn, arguments_, order);
  }
}

// One import that hangs must not take a large part of the time.
Seconds Scanner::LoadLimit() const {
  const Budget& budget = settings_.search.budget;
  return std::clamp(Seconds(budget.InPairs() ? INFINITY : budget.amount / 4), kLeastToLoad,
                    kStartLimit);
}

void Scanner::Attend() {
  for (auto running = running_.begin(); running != running_.end();) {
    const auto next = std::next(running);
    if (!running->slice.Poll()) {
      Finish(running);
    } else if (!running->slice.dispatch().is_loaded &&
               Clock::now() - running->start > kLongestBuild) {
      Finish(running, "it was not compiled within " + PrintDuration(kLongestBuild) +
                          "; build it as a shared library, and explore that");
    }
    running = next;
  }
}

void Scanner::KillStragglers(Seconds late, bool was_stopped) {
  for (auto running = running_.begin(); running != running_.end();) {
    const Dispatch& dispatch = running->slice.dispatch();
    const auto next = std::next(running);
    if (!dispatch.is_loaded && !was_stopped && late > kGrace) {
      Finish(running,
             "setbve was still compiling or loading it when the time ended; give more --time");
    } else if ((!dispatch.is_loaded && was_stopped) ||
               late > (dispatch.is_open ? kLongestSave : kGrace)) {
      Finish(running);
    }
    running = next;
  }
}

// Slices keep to their shares by themselves, but cannot foresee what an import takes.
void Scanner::KeepUnderCap() {
  const Clock::time_point now = Clock::now();
  if (now < next_weighing_) return;
  uint64_t total = ended_.resident_bytes = ResidentBytes();
  for (Running& running : running_) total += running.resident_bytes = running.slice.ResidentBytes();
  next_weighing_ = After(std::max<Seconds>(kWeighEvery, 50 * (Clock::now() - now)));
  if (total <= settings_.max_memory || running_.empty()) return;
  const auto greediest = std::ranges::max_element(running_, {}, [](const Running& running) {
    return running.resident_bytes / running.turn.threads;
  });
  Finish(greediest,
         "it needs more than its share of memory; raise --max-memory, or lower --threads");
}

void Scanner::Finish(std::list<Running>::iterator running, const std::string& refusal) {
  const Turn turn = running->turn;
  const Dispatch dispatch = running->slice.dispatch();
  const Seconds took = Clock::now() - running->start;
  running_.erase(running);

  Function& function = survey_.functions[turn.function];
  ended_.work.Add(dispatch.work);
  ++ended_.slices;
  if (!dispatch.yield && refusal.empty() && !dispatch.refusal.empty() &&
      !settings_.search.budget.InPairs()) {
    // A full disk is no fault of the function's.
    Save(turn.function);
    if (dispatch.has_failed && IsNearlyFull(settings_.out)) {
      Postpone(turn.function, dispatch.refusal);
    }
    if (unsaved_.contains(turn.function)) return schedule_.Withdraw(turn);
  }
  std::optional<Seconds> overhead;
  if (dispatch.yield) {
    has_warned_of_saving_ &= !unsaved_.empty();
    overhead = took - Seconds(dispatch.work.counts.TotalSeconds());
    Advance(function, dispatch, took.count() * static_cast<double>(turn.threads));
    if (function.standing.quiet_slices == 0) last_news_ = Clock::now();
  } else if (const std::string& why = refusal.empty() ? dispatch.refusal : refusal;
             function.IsCurrent() && !turn.is_first && !why.empty()) {
    // Its earlier findings are kept.
    Warn(Printable(function.target.subject) + " gets no more time: " + Printable(why));
    schedule_.Retire(turn.function);
  } else {
    function.standing.reason = why;
    function.standing.setback = refusal.empty() ? dispatch.setback : Setback::kFailed;
    function.standing.crashes = dispatch.crashes;
    const bool is_slow = !refusal.empty() || took > LoadLimit();
    if (!dispatch.is_loaded && is_slow && function.IsMissed()) SetAsideItsFile(function);
  }
  if (dispatch.has_failed) ended_.failure = function.target.subject + ": " + dispatch.refusal;
  schedule_.End(turn, overhead);
  Save(turn.function);
}

// Its other functions would take as long to fail.
void Scanner::SetAsideItsFile(const Function& function) {
  for (const size_t i : mine_) {
    Function& other = survey_.functions[i];
    const auto is_its = [&](const Running& running) { return running.turn.function == i; };
    if (other.target.source == function.target.source && other.IsCallable() && !other.IsCurrent() &&
        std::ranges::none_of(running_, is_its)) {
      other.standing.reason = function.standing.reason;
      other.standing.setback = function.standing.setback;
      Save(i);
    }
  }
}

void Scanner::Save(size_t function) {
  changed_.push_back(function);
  try {
    SaveStanding(survey_.functions[function]);
    ended_.work.last_save = UnixTime();
    unsaved_.erase(function);
  } catch (const std::exception& error) {
    Postpone(function, error.what());
  }
}

void Scanner::Postpone(size_t function, const std::string& why) {
  if (!std::exchange(has_warned_of_saving_, true)) {
    Warn("a checkpoint failed, and will be tried again: " + Printable(why, 300));
  }
  ++ended_.work.checkpoint_failures;
  unsaved_[function] = why;
  next_retry_ = After(kRetryEvery);
}

void Scanner::SaveAgain() {
  for (const auto& [function, why] : std::map(unsaved_)) Save(function);
}

void Scanner::Hear(int rank, Activity activity, const std::map<size_t, Standing>& standings) {
  const std::lock_guard lock(mutex_);
  others_[rank] = std::move(activity);
  for (const auto& [i, standing] : standings) survey_.functions.at(i).standing = standing;
}

void Scanner::Inspect(absl::FunctionRef<void(const Survey&, const Activity&)> look) const {
  const std::lock_guard lock(mutex_);
  Activity activity = ended_;
  for (const Running& running : running_) {
    const Dispatch& dispatch = running.slice.dispatch();
    activity.Add({.work = dispatch.work,
                  .running = {{running.turn.function, running.turn.threads}},
                  .resident_bytes = running.resident_bytes,
                  .at_memory_cap = dispatch.at_memory_cap});
  }
  if (!unsaved_.empty()) activity.Add({.failure = unsaved_.begin()->second});
  for (const auto& [rank, other] : others_) activity.Add(other);
  look(survey_, activity);
}

}  // namespace setbve::scan

#include "engine/campaign/campaign.h"

#include "archive/edges/profile.h"
#include "engine/campaign/periodic.h"
#include "engine/review/review.h"
#include "engine/review/scratch_users.h"
#include "suts/base/console.h"
#include "suts/base/units.h"
#include "suts/subject/call_log.h"

namespace setbve::inline campaign {
namespace {

constexpr Seconds kObserveEvery{0.1};
constexpr Seconds kLastCheckpointLead{1};
constexpr Seconds kShortestReview{0.1};
constexpr int kSearchOverReview = 50;

// Those of a diff are its disagreements, which its review looks into.
void KeepFaults(const Subject& subject, Archive& archive) {
  if (!subject.log || subject.versions) return;
  for (const CallLog::Call& call : subject.log->All()) {
    if (!call.outcome.View().IsSideEffect()) KeepFault(archive, call.input, call.outcome.View());
  }
}

}  // namespace

SearchSettings PortionOf(const CampaignSettings& settings, const RunInfo& info, size_t rank) {
  SearchSettings portion = settings.search;
  portion.budget_spent = info.legs.back().budget_spent;
  // Each leg has streams of its own, so that a resume does not replay the numbers already used.
  portion.seed = HashOf(info.legs.back().seed, info.legs.size(), rank);
  // One long Sampler phase would fall quiet before the others had their turn.
  portion.in_rounds = settings.until_quiet.has_value();
  if (settings.search.budget.InPairs()) {
    for (double* pairs : {&portion.budget.amount, &portion.budget_spent}) {
      *pairs =
          std::floor((*pairs + static_cast<double>(rank)) / static_cast<double>(settings.ranks));
    }
  }
  return portion;
}

Campaign::Campaign(const Subject& subject, CampaignSettings settings, OpenRun run)
    : subject_(subject),
      settings_(std::move(settings)),
      run_(std::move(run)),
      earlier_counts_(run_.info.Totals()),
      search_(subject, run_.info.identity.ToScoring(), PortionOf(settings_, run_.info, 0),
              *run_.archive),
      ranks_(settings_.ranks - 1,
             {.island_pairs = std::vector<uint64_t>(settings_.search.threads)}) {}

void Campaign::Run(absl::FunctionRef<void()> before_last_save,
                   absl::FunctionRef<void()> after_each_stage) {
  std::exception_ptr failure;
  try {
    const std::jthread observer = Every(kObserveEvery, [this] { Observe(); });
    const std::jthread checkpointer =
        Repeat(settings_.checkpoint_every, [this] { return Checkpoint(); });
    search_.Run([&] {
      ExtendCurve();
      after_each_stage();
      ReviewIfDue();
    });
    before_last_save();
  } catch (const std::exception& error) {
    failure = std::make_exception_ptr(std::runtime_error(error.what()));  // Never a UsageError now.
  }
  try {
    SaveAndClose();
  } catch (const std::exception& error) {
    failure = std::make_exception_ptr(
        std::runtime_error(absl::StrFormat("the last save to %s failed: %s; make room, and use "
                                           "--resume to go on from the last checkpoint",
                                           Quoted(path()), error.what())));
  }
  if (failure) std::rethrow_exception(failure);
}

void Campaign::Hear(int rank, RankReport report) {
  const std::lock_guard lock(ranks_mutex_);
  ranks_.at(rank - 1) = std::move(report);
}

SearchProgress Campaign::Progress() const {
  SearchProgress progress = search_.Progress();
  const std::lock_guard lock(ranks_mutex_);
  for (const RankReport& report : ranks_) progress.counts.Add(report.counts);
  if (settings_.search.budget.InPairs()) {
    progress.budget_spent =
        run_.info.legs.back().budget_spent + static_cast<double>(progress.counts.TotalPairs());
  }
  return progress;
}

std::vector<uint64_t> Campaign::IslandPairs() const {
  std::vector<uint64_t> pairs;
  for (size_t i = 0; i < settings_.search.threads; ++i) {
    pairs.push_back(search_.tally(i).Read().TotalPairs());
  }
  const std::lock_guard lock(ranks_mutex_);
  for (const RankReport& report : ranks_) {
    pairs.insert(pairs.end(), report.island_pairs.begin(), report.island_pairs.end());
  }
  return pairs;
}

Status Campaign::CurrentStatus() const {
  Status status;
  const SearchProgress progress = Progress();
  status.counts = earlier_counts_;
  status.counts.Add(progress.counts);
  status.counts_since_start = progress.counts;
  status.phase = progress.phase;
  status.cells = archive().cells().Stats();
  status.kinds = archive()[Source::kKind].size();
  const Budget& budget = settings_.search.budget;
  status.share_done = std::min(progress.budget_spent / budget.amount, 1.0);
  status.seconds_left = std::max(budget.amount - progress.budget_spent, 0.0);
  if (budget.InPairs()) {
    status.seconds_left *=
        progress.counts.TotalSeconds() / static_cast<double>(progress.counts.TotalPairs() + 1);
  }
  for (const uint64_t pairs : IslandPairs()) status.islands.push_back({pairs});
  for (size_t i = 0; i < settings_.search.threads; ++i) {
    const Tally& tally = search_.tally(i);
    for (size_t bucket = 0; bucket < status.batches.size(); ++bucket) {
      status.batches[bucket] += *tally.batches[bucket];
    }
    status.batch_seconds += static_cast<double>(*tally.batch_nanoseconds) / 1e9;
  }
  status.memory_limit = settings_.max_memory;
  status.at_memory_cap = archive().ledger().Refuses(Need::kNewCell);
  const std::lock_guard lock(mutex_);
  trends_.Fill(status);
  status.checkpoints = checkpoints_;
  return status;
}

RunInfo Campaign::CurrentInfo() const {
  const SearchProgress progress = Progress();
  const size_t islands = IslandPairs().size();
  const std::lock_guard lock(mutex_);
  RunInfo info = run_.info;
  info.cells = archive().cells().size();
  Leg& leg = info.legs.back();
  leg.threads = islands;
  leg.counts.Add(progress.counts);
  leg.counts.calls += review_calls_;
  leg.budget_spent = progress.budget_spent;
  leg.finished = fell_quiet_ || progress.budget_spent >= settings_.search.budget.amount;
  return info;
}

RunInfo Campaign::InfoToSave() const {
  KeepFaults(subject_, archive());
  RunInfo info = CurrentInfo();
  MarkScratchUsers(subject_, archive(), info);
  return info;
}

void Campaign::Observe() {
  ExtendCurve();
  const Status status = CurrentStatus();
  const std::lock_guard lock(mutex_);
  trends_.Observe(status);
  if (settings_.until_quiet && trends_.Quiet() >= *settings_.until_quiet && !fell_quiet_) {
    fell_quiet_ = true;
    Log("Nothing new for " + PrintDuration(*settings_.until_quiet) + "; stopping.");
    Stop();
  }

  if (status.at_memory_cap && !std::exchange(warned_of_cap_, true)) {
    Warn(
        "at the memory cap: known cells still improve, but only adjacent pairs open new ones; "
        "raise --max-memory for more");
  }
}

void Campaign::ExtendCurve() {
  const std::lock_guard lock(mutex_);
  const SearchProgress progress = Progress();
  const GridStats cells = archive().cells().Stats();
  Extend(run_.info.curve,
         {.seconds = earlier_counts_.TotalSeconds() + progress.counts.TotalSeconds(),
          .pairs = earlier_counts_.TotalPairs() + progress.counts.TotalPairs(),
          .cells = cells.size(),
          .qd_score = cells.score_sum,
          .phase = progress.phase});
}

void Campaign::SaveAndClose() {
  try {
    SaveForGood();
  } catch (const std::exception&) {
    run_.writer->Close(InfoToSave());  // The last checkpoint should still be one file.
    throw;
  }
  run_.writer->Close(InfoToSave());
}

void Campaign::SaveForGood() {
  run_.writer->Save(InfoToSave(), /*compact=*/false, settings_.search.threads);
  // The results are safe by now, whatever the subject does next.
  if (!TryReview(settings_.longest_review)) return;
  try {
    run_.writer->Save(InfoToSave(), /*compact=*/false);
  } catch (const std::exception& error) {
    Warn(absl::StrFormat(
        "the boundaries are saved, but not their guards and drawings: %s; make room, and use "
        "--resume to add them",
        error.what()));
  }
}

void Campaign::ReviewIfDue() {
  const SearchSettings& search = settings_.search;
  // In a run that repeats exactly, the clock must have no say in what is kept.
  if (search.budget.InPairs() && search.threads == 1 && settings_.ranks == 1) return;
  const Clock::time_point start = Clock::now();
  const Seconds searched = start - reviewed_;
  if (searched < std::max(settings_.checkpoint_every, kSearchOverReview * kShortestReview) ||
      was_stopped() || Progress().budget_spent >= search.budget.amount) {
    return;
  }
  const Seconds limit = std::min(searched / kSearchOverReview, settings_.longest_review);
  TryReview(limit);
  // Ranking cannot be cut short, so an overrun is paid back by a longer wait.
  const Seconds overrun = std::max<Seconds>(Clock::now() - start - limit, Seconds(0));
  reviewed_ = After(kSearchOverReview * overrun);
}

bool Campaign::TryReview(Seconds limit) {
  if (CurrentStatus().at_memory_cap && !subject_.versions) return false;
  RunInfo info = CurrentInfo();
  uint64_t calls = 0;
  try {
    calls = Review(subject_, archive(), info, limit);
  } catch (const std::exception& error) {
    Warn(std::string("could not review the boundaries: ") + error.what());
  }
  const std::lock_guard lock(mutex_);
  run_.info.unsteady = std::move(info.unsteady);
  run_.info.undefined = std::move(info.undefined);
  run_.info.findings = std::move(info.findings);
  run_.info.sources = std::move(info.sources);
  review_calls_ += calls;
  return true;
}

Seconds Campaign::Checkpoint() {
  const Status status = CurrentStatus();
  CheckpointStatus checkpoints = status.checkpoints;
  const Clock::time_point start = Clock::now();
  try {
    // Compacting needs room on the disk, which may be just what is missing, and near the end the
    // last save would have to wait for it.
    const bool compact =
        !checkpoints.failing && Seconds(status.seconds_left) > settings_.checkpoint_every / 2;
    run_.writer->Save(InfoToSave(), compact, settings_.search.threads);
    if (std::exchange(checkpoints.failing, false)) Log("Checkpoints work again.");
    checkpoints.last = UnixTime();
  } catch (const std::exception& error) {
    Warn(absl::StrFormat(
        "a checkpoint to %s failed: %s; the last one stands, and the next tries again",
        Quoted(path()), error.what()));
    ++checkpoints.failures;
    checkpoints.failing = true;
  }
  const Seconds took = Clock::now() - start;
  checkpoints.seconds += took.count();
  const std::lock_guard lock(mutex_);
  checkpoints_ = checkpoints;
  // Every core waits for the last save, so one checkpoint comes just before it and leaves it
  // little.
  const Seconds until_last = Seconds(status.seconds_left) - 2 * took - kLastCheckpointLead;
  return until_last > kLastCheckpointLead ? std::min(until_last, settings_.checkpoint_every)
                                          : settings_.checkpoint_every;
}

}  // namespace setbve::inline campaign

#include "engine/campaign/search.h"

#include "islands/paper/sampler.h"
#include "islands/paper/seeder.h"
#include "islands/paper/tracer.h"
#include "islands/parents.h"

namespace setbve::inline campaign {

Search::Search(const Subject& subject, Scoring scoring, SearchSettings settings, Archive& archive)
    : scoring_(std::move(scoring)),
      settings_(std::move(settings)),
      archive_(archive),
      threads_(settings_.threads),
      members_(settings_.threads) {
  const IslandSetup setup = {subject,           scoring_,       archive,
                             settings_.threads, settings_.seed, settings_.budget.InPairs(),
                             settings_.seeds};
  // Each thread allocates for itself, which keeps the islands' buffers off each other's lines.
  threads_.RunEach([&](size_t i) {
    Member& member = members_[i];
    member.island = std::make_unique<Island>(setup, i);
    member.emitters =
        MakeEmitters(settings_.strategy, settings_.sampling, member.island->context());
  });
}

void Search::Run(absl::FunctionRef<void()> after_each_stage) {
  const PhaseSplit split = settings_.split.value_or(DefaultSplit(settings_.strategy));
  if (!settings_.seeds.empty() && settings_.budget_spent < settings_.budget.amount) Sow();
  for (double spent = Progress().budget_spent; spent < settings_.budget.amount && !stop_;
       spent = Progress().budget_spent) {
    const Stage stage = StageAt(spent, settings_.budget, split,
                                settings_.in_rounds || settings_.strategy == Strategy::kAuto);
    SwitchPhase(stage.phase);
    RunStage(stage, spent);
    after_each_stage();
  }
  SwitchPhase(std::nullopt);
  for (const Member& member : members_) member.island->ReleaseWatcher();
}

SearchProgress Search::Progress() const {
  SearchProgress progress;
  for (const Member& member : members_) progress.counts.Add(member.island->tally().Read());
  for (const Source source : kSources) {
    progress.counts.lock_waits += archive_[source].Stats().lock_waits;
  }
  const std::lock_guard lock(clock_mutex_);
  progress.phase = phase_;
  progress.counts.seconds = seconds_;
  if (phase_start_) {
    progress.counts.seconds[static_cast<size_t>(phase_)] +=
        Seconds(Clock::now() - *phase_start_).count();
  }
  progress.budget_spent =
      settings_.budget_spent + (settings_.budget.InPairs()
                                    ? static_cast<double>(progress.counts.TotalPairs())
                                    : progress.counts.TotalSeconds());
  return progress;
}

void Search::RunStage(const Stage& stage, double spent) {
  Deadline deadline = {.stop = &stop_};
  std::optional<uint64_t> pairs;
  if (settings_.budget.InPairs()) {
    pairs = static_cast<uint64_t>(stage.end - spent);
  } else {
    deadline.time = After(Seconds(stage.end - spent));
  }
  Allowance allowance(deadline, pairs, settings_.threads);
  const auto phase = static_cast<size_t>(stage.phase);
  if (members_.front().emitters[phase] == nullptr) return Trace(allowance);
  OnEachIsland([&](Member& member) {
    member.island->Work(*member.emitters[phase], stage.phase, allowance);
  });
}

void Search::Sow() {
  SwitchPhase(Phase::kSampler);
  const Budget& budget = settings_.budget;
  const double half =
      std::min((budget.amount - settings_.budget_spent) / 2, budget.InPairs() ? 1e15 : 1e6);
  const Deadline deadline = {budget.InPairs() ? Clock::time_point::max() : After(Seconds(half)),
                             &stop_};
  OnEachIsland([&](Member& member) {
    Seeder seeder(member.island->context());
    const uint64_t most =
        budget.InPairs() ? static_cast<uint64_t>(half) / settings_.threads : UINT64_MAX;
    Allowance allowance(deadline, std::min(seeder.PairsInAll(), most), 1);
    member.island->Work(seeder, Phase::kSampler, allowance);
  });
}

void Search::Trace(Allowance& allowance) {
  Leaders leaders(kTracerLeaders);
  std::mutex leaders_mutex;
  threads_.RunEach([&](size_t island) {
    Leaders local(kTracerLeaders);
    for (const Shard* shard : HomeShards(archive_.cells(), island, settings_.threads)) {
      shard->ForEach(
          0, [&](const Record& record) { local.Add(record); }, [] {});
    }
    const std::lock_guard lock(leaders_mutex);
    leaders.Add(local);
  });

  std::vector<Population> populations =
      FoundPopulations(scoring_.signature, leaders, settings_.threads);
  TraceQueue queue(populations);
  OnEachIsland([&](Member& member) {
    Tracer tracer(member.island->context(), queue);
    Emitter& sampler = *member.emitters[static_cast<size_t>(Phase::kSampler)];
    member.island->Work(populations.empty() ? sampler : tracer, Phase::kTracer, allowance);
  });

  threads_.RunEach([&](size_t island) {
    for (size_t i = island; i < populations.size(); i += settings_.threads) {
      for (const OwnedRecord& trace : populations[i].members()) {
        members_[island].island->KeepTrace(trace.View());
      }
    }
  });
}

void Search::OnEachIsland(absl::FunctionRef<void(Member&)> task) {
  threads_.RunEach([&](size_t i) {
    try {
      task(members_[i]);
    } catch (...) {
      Stop();  // Or the error would wait for the others, perhaps for days.
      throw;
    }
  });
}

void Search::SwitchPhase(std::optional<Phase> next) {
  const std::lock_guard lock(clock_mutex_);
  const Clock::time_point now = Clock::now();
  if (phase_start_) seconds_[static_cast<size_t>(phase_)] += Seconds(now - *phase_start_).count();
  phase_start_ = next ? std::optional(now) : std::nullopt;
  phase_ = next.value_or(phase_);
}

}  // namespace setbve::inline campaign

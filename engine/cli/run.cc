#include "engine/cli/run.h"

#include <filesystem>

#include "archive/store/run_file.h"
#include "engine/campaign/periodic.h"
#include "engine/campaign/signals.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/progress.h"
#include "engine/cluster/ranks.h"
#include "engine/results/pair_json.h"
#include "engine/results/summary.h"
#include "engine/service/service.h"
#include "suts/base/console.h"
#include "suts/base/units.h"
#include "suts/binding/seeds.h"
#include "suts/loading/load_subject.h"
#include "suts/versions/versions.h"

namespace setbve::cli {
namespace {

void Announce(const Campaign& campaign) {
  const RunInfo info = campaign.CurrentInfo();
  const Leg& leg = info.legs.back();
  const Budget& budget = campaign.settings().search.budget;
  const double left = budget.amount - leg.budget_spent;
  std::string how_long = "until stopped";
  if (!budget.IsEndless()) {
    how_long = "for " + (budget.InPairs() ? WithCommas(static_cast<uint64_t>(left)) + " pairs"
                                          : PrintDuration(Seconds(left)));
  }
  Log(absl::StrFormat("%s %s %s: %s, %d thread%s, seed %d, into %s",
                      info.legs.size() > 1 ? "Resuming" : "Exploring",
                      Printable(info.identity.subject), how_long, leg.strategy, leg.threads,
                      leg.threads == 1 ? "" : "s", leg.seed, Printable(campaign.path())));
}

// The run file is named after the function, but that may not be loaded before this is known.
std::optional<std::pair<std::string, RunInfo>> FindResumed(const RunOptions& options) {
  const std::string& out = options.settings.out;
  std::vector<std::filesystem::path> paths = {out};
  if (std::error_code unreadable; out.empty()) {
    paths.assign(std::filesystem::directory_iterator(".", unreadable), {});
    std::erase_if(paths, [](const auto& path) { return path.extension() != ".setbve"; });
  }
  for (const std::filesystem::path& path : paths) {
    try {
      const RunInfo info = RunReader(path).info();
      if (info.identity.subject == CanonicalName(options.subject.name) &&
          (!out.empty() ||
           path.stem() == RunFileStem(info.identity.subject, info.function, options.is_diff))) {
        return {{path.lexically_normal(), info}};
      }
    } catch (const std::exception&) {
      continue;  // If it is the one to resume, opening it will name the problem.
    }
  }
  return std::nullopt;
}

// With the confinement and the signature of the file to resume. The signature stands even where a
// wider one would now be deduced, unless the options ask for another.
SubjectSpec WithRecordedArguments(const RunOptions& options) {
  SubjectSpec spec = options.subject;
  if (!options.settings.resume) return spec;
  if (const auto resumed = FindResumed(options)) {
    const auto& [path, info] = *resumed;
    KeepConfinement(info.confine, path, spec);
    if (!spec.all_args && spec.examples.empty()) {
      spec.recorded_arguments = PrintSignature(info.identity.signature);
    }
  }
  return spec;
}

}  // namespace

Json CountsJson(const Campaign& campaign) {
  const RunInfo info = campaign.CurrentInfo();
  const Counts totals = info.Totals();
  Json phases = Json::object();
  for (const Phase phase : kPhases) {
    const auto i = static_cast<size_t>(phase);
    phases[std::string(kPhaseNames[phase])] = {{"pairs", totals.pairs[i]},
                                               {"seconds", totals.seconds[i]}};
  }
  return {{"pairs", totals.TotalPairs()},
          {"calls", totals.calls},
          {"cells", campaign.archive().cells().size()},
          {"search_seconds", totals.TotalSeconds()},
          {"threads", info.legs.back().threads},
          {"seed", info.legs.back().seed},
          {"phases", phases},
          {"file", campaign.path()}};
}

void KeepConfinement(std::optional<bool> recorded, const std::string& file, SubjectSpec& spec) {
  if (spec.confine) return;
  spec.confine = recorded;
  if (recorded == false) Log("Keeping --confine off, as " + Printable(file) + " records.");
}

Subject Searchable(Subject subject) {
  if (FreeArguments(subject.signature).empty()) {
    throw UsageError(
        "--args: every argument is fixed, so there is nothing to explore; give one a range");
  }
  return subject;
}

Subject LoadWithSeeds(const RunOptions& options, SubjectSpec spec,
                      absl::FunctionRef<Subject(const SubjectSpec&)> load,
                      CampaignSettings& settings) {
  spec.watch = !options.black_box && options.settings.search.strategy == Strategy::kAuto;
  Subject subject = Searchable(load(spec));
  if (!options.seeds.empty()) {
    Seeds seeds = About("--seeds " + Printable(options.seeds), [&] {
      return ParseSeeds(ReadFile(options.seeds, kMaxSeedFileBytes), subject.signature);
    });
    for (const std::string& problem : seeds.skipped) Warn("--seeds: skipping " + problem);
    settings.search.seeds = std::move(seeds.values);
  }
  // The paper's strategies start from nothing but what the user gives.
  if (settings.search.strategy == Strategy::kAuto || !spec.examples.empty()) {
    std::ranges::copy(subject.examples, std::back_inserter(settings.search.seeds));
  }
  LearnTypicalValues(settings.search.seeds, subject.signature);
  return subject;
}

int RunCampaign(const RunOptions& options, absl::FunctionRef<Subject(const SubjectSpec&)> load,
                absl::FunctionRef<int(const Campaign&)> conclude) {
  const std::unique_ptr<Link> link = JoinJob();
  const bool follows = link && link->rank() != 0;
  std::optional<HttpServer> server;
  if (options.listen && !follows) server.emplace(*options.listen);
  CampaignSettings settings = options.settings;
  const Subject subject = LoadWithSeeds(options, WithRecordedArguments(options), load, settings);
  if (!follows && !subject.left_at_defaults.empty()) Log(subject.left_at_defaults);
  if (link) settings.ranks = link->size();
  CatchStopSignals();
  if (follows) {
    Follow(*link, subject, settings, StopWasSignalled);
    return 0;
  }

  Campaign campaign(subject, settings, Open(subject, settings));
  Announce(campaign);
  std::optional<Service> service;
  if (server) {
    service.emplace(*server, campaign, subject.versions ? subject.versions->baseline : "");
    Log("Watch it at " + server->url());
  }
  if (!subject.why_unwatched.empty()) {
    Log("This is a black-box run, since its conditions cannot be watched: " +
        Printable(subject.why_unwatched, 300));
  }
  {
    const ProgressDisplay progress(campaign);
    const std::jthread signal_watcher = Every(Seconds(0.02), [&campaign, told = false]() mutable {
      if (!StopWasSignalled() || std::exchange(told, true)) return;
      campaign.Stop();
      Log("Stopping and saving. A second signal quits at once, back to the last checkpoint.");
    });
    std::optional<Hub> hub;
    if (link) hub.emplace(*link, campaign);
    campaign.Run([&] {
      if (hub) hub->Gather(StopWasSignalled);
    });
  }
  return conclude(campaign);
}

int RunCommand(const RunOptions& options) {
  RunOptions configured = options;
  configured.subject = Config::Find().WithAll(options.subject);
  if (!options.settings.resume) {
    InputFiles().AddOptions(configured).RequireSpared(options.settings.out);
  }
  return RunCampaign(configured, LoadSubject, [&](const Campaign& campaign) {
    if (options.json) {
      Out() << Dump(CountsJson(campaign)) << '\n';
    } else {
      PrintSummary(campaign.CurrentInfo(), campaign.archive(), std::nullopt, Out(),
                   campaign.path());
      Out() << "\nSaved in " << Printable(campaign.path()) << '\n';
    }
    return 0;
  });
}

}  // namespace setbve::cli

#include "engine/cli/scan.h"

#include <fstream>
#include <thread>

#include "engine/campaign/signals.h"
#include "engine/ci/sheet.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/progress.h"
#include "engine/cli/run.h"
#include "engine/cli/working_machine.h"
#include "engine/scan/answer.h"
#include "engine/scan/team.h"
#include "engine/scan/yield.h"
#include "engine/service/scan_service.h"
#include "suts/base/console.h"
#include "suts/base/units.h"

namespace setbve::cli {
namespace {

std::vector<std::string> OwnArguments() {
  std::vector<std::string> arguments;
  std::ifstream command_line("/proc/self/cmdline");
  for (std::string word; std::getline(command_line, word, '\0');) arguments.push_back(word);
  return {arguments.begin() + 1, arguments.end()};
}

size_t CountCallable(const scan::Project& project) {
  return std::ranges::count(project.targets, "", &scan::Target::reason);
}

void RefuseOptionsOfOneFunction(const RunOptions& options, const scan::Project& project) {
  const SubjectSpec& spec = options.subject;
  if (CountCallable(project) > 1 &&
      (spec.arguments || !spec.examples.empty() || !options.seeds.empty())) {
    throw UsageError(
        "--args, --example and --seeds are for one function; name it, as in setbve scan "
        "tax.py:rate");
  }
}

void AnnounceScan(const scan::Scanner& scanner, size_t functions, bool is_diff) {
  const CampaignSettings& settings = scanner.settings();
  const Budget& budget = settings.search.budget;
  std::string how_long = "until stopped";
  if (!budget.IsEndless()) {
    const double left = budget.amount - settings.search.budget_spent;
    how_long = "for " + (budget.InPairs() ? WithCommas(static_cast<uint64_t>(left)) + " pairs"
                                          : PrintDuration(Seconds(left)));
  }
  size_t known = 0;
  scanner.Inspect([&](const scan::Survey& survey, const scan::Activity&) {
    known = scan::Totals(survey).explored;
  });
  const size_t threads = scanner.threads() * settings.ranks;
  Log(absl::StrFormat(
      "%s %s%s %s: %d thread%s%s, seed %d, into %s", is_diff ? "Comparing" : "Scanning",
      Counted(functions, "function"),
      known == 0 ? "" : " (" + WithCommas(known) + " unchanged and resumed)", how_long, threads,
      threads == 1 ? "" : "s",
      scanner.threads() < settings.search.threads ? " (all that --max-memory allows)" : "",
      settings.search.seed, Printable(settings.out)));
}

std::string DescribeScan(const scan::Scanner& scanner) {
  const Seconds left = std::max(scanner.TimeLeft(), Seconds(0));
  std::string line = std::isinf(left.count()) ? "" : PrintDuration(left) + " left, ";
  scanner.Inspect([&](const scan::Survey& survey, const scan::Activity& activity) {
    const scan::Totals totals(survey);
    line += absl::StrFormat("%d of %d functions explored, %s pairs, findings: %d", totals.explored,
                            totals.explored + totals.unreached,
                            PrintAmount(static_cast<double>(activity.work.counts.TotalPairs())),
                            totals.yield.suspects + totals.yield.thresholds);
  });
  return line;
}

void FollowScan(Link& link, const RunOptions& options, Clock::time_point start) {
  scan::Team team(link);
  CatchStopSignals();
  const scan::Plan plan = team.AwaitPlan(StopWasSignalled);
  CampaignSettings settings = options.settings;
  settings.ranks = link.size();
  settings.search.budget_spent = plan.seconds_spent;
  scan::Scanner scanner(OwnArguments(), settings, scan::SurveyOf(settings.out, plan.project), start,
                        link.rank());
  const auto should_stop = [&] { return StopWasSignalled() || team.was_told_to_stop(); };
  scanner.Run(should_stop,
              [&](std::span<const size_t> changed) { team.Exchange(scanner, changed); });
  team.Disband(scanner, should_stop);
}

// Keeps account of the budget in the folder, so that `--resume` spends only the rest.
class Bookkeeper {
 public:
  Bookkeeper(const scan::Folder& folder, const CampaignSettings& settings, Clock::time_point start)
      : folder_(folder), settings_(settings), start_(start) {
    const scan::Spending last = folder.spending();
    const Budget& budget = settings.search.budget;
    if (settings.resume && !last.finished && last.budget == budget.Describe() &&
        !budget.InPairs()) {
      earlier_ = std::min(last.seconds, budget.amount);
    }
  }

  double earlier() const { return earlier_; }

  void SaveIfDue() {
    if (Clock::now() >= due_) Save(false);
  }

  void Save(bool finished) {
    due_ = After(settings_.checkpoint_every);
    try {
      folder_.Save({settings_.search.budget.Describe(),
                    earlier_ + Seconds(Clock::now() - start_).count(), finished});
    } catch (const std::exception& error) {
      Warn(std::string("a checkpoint failed: ") + error.what());
    }
  }

 private:
  const scan::Folder& folder_;
  const CampaignSettings& settings_;
  Clock::time_point start_;
  Clock::time_point due_;
  double earlier_ = 0;
};

void Conduct(scan::Scanner& scanner, Bookkeeper& bookkeeper, std::optional<scan::Team>& team) {
  const ProgressDisplay progress([&] { return DescribeScan(scanner); });
  bool is_stopping = false;
  const auto should_stop = [&] {
    if (StopWasSignalled() && !std::exchange(is_stopping, true)) {
      Log("Stopping and saving. A second signal quits at once, back to the last checkpoint.");
    }
    return is_stopping;
  };
  scanner.Run(should_stop, [&](std::span<const size_t> changed) {
    bookkeeper.SaveIfDue();
    if (team) team->Exchange(scanner, changed);
  });
  if (team) team->Disband(scanner, should_stop);
  bookkeeper.Save(!is_stopping);
}

}  // namespace

Seconds ShareOfTime(const RunOptions& options, double share) {
  constexpr Seconds kLeastToRead{5};
  constexpr Seconds kLongestToRead{3600};
  const Budget& budget = options.settings.search.budget;
  return budget.InPairs()
             ? kLongestToRead
             : std::clamp(Seconds(budget.amount * share), kLeastToRead, kLongestToRead);
}

void WhenThereIsRoom(const CampaignSettings& settings, Clock::time_point start,
                     absl::FunctionRef<void()> write) {
  const Budget& budget = settings.search.budget;
  for (bool is_first = true; true; is_first = false, std::this_thread::sleep_for(Seconds(0.2))) {
    try {
      return write();
    } catch (const std::exception& error) {
      const std::string cause = error.what();
      if (!scan::IsNearlyFull(settings.out) ||
          cause.find(std::generic_category().message(ENOSPC)) == std::string::npos) {
        throw;
      }
      if (budget.InPairs() || StopWasSignalled() ||
          Seconds(Clock::now() - start).count() > budget.amount) {
        throw std::runtime_error("the disk of " + Quoted(settings.out) +
                                 " is full; make room, or choose another folder with --out");
      }
      if (is_first) {
        Warn("the disk of " + Quoted(settings.out) + " is full, so the scan waits for room");
      }
    }
  }
}

scan::Task SliceTask(const RunOptions& options, std::function<Subject(const SubjectSpec&)> load) {
  scan::Task task = {options.subject, options.settings};
  task.spec.all_args = true;
  task.spec.confines_numbers = true;
  task.load = [options, load = std::move(load)](const SubjectSpec& spec,
                                                CampaignSettings& settings) {
    return LoadWithSeeds(options, spec, load, settings);
  };
  task.conclude = scan::YieldOf;
  return task;
}

int RunScan(const RunOptions& options, absl::FunctionRef<scan::Project()> discover,
            absl::FunctionRef<int(const scan::Survey&)> conclude) {
  const Clock::time_point start = Clock::now();
  const std::unique_ptr<Link> link = JoinJob();
  RequireWorkingMachine(options);
  if (link && link->rank() != 0) {
    FollowScan(*link, options, start);
    return 0;
  }
  std::optional<HttpServer> server;
  if (options.listen) server.emplace(*options.listen);
  CampaignSettings settings = options.settings;
  if (link) settings.ranks = link->size();
  scan::AffordableThreads(settings);  // A mistake is refused before anything is written.
  const scan::Project project = discover();
  RefuseOptionsOfOneFunction(options, project);
  if (!options.is_diff) RequireToolsFor(project, options.subject);

  CatchStopSignals();
  std::optional<scan::Folder> folder;
  WhenThereIsRoom(settings, start, [&] {
    folder.emplace(settings.out);
    if (settings.force) folder->Forget(project);
    folder->Save(settings.force || options.is_diff ? project : folder->WithEarlier(project));
  });
  Bookkeeper bookkeeper(*folder, settings, start);
  settings.search.budget_spent = bookkeeper.earlier();
  std::optional<scan::Team> team;
  if (link) team.emplace(*link).Announce({project, bookkeeper.earlier()});
  scan::Scanner scanner(OwnArguments(), settings, scan::SurveyOf(settings.out, project), start);
  if (const size_t count = CountCallable(project); count > 0) {
    AnnounceScan(scanner, count, options.is_diff);
  }
  std::optional<ScanService> service;
  if (server) {
    service.emplace(*server, scanner);
    Log("Watch it at " + server->url());
  }
  Conduct(scanner, bookkeeper, team);

  int status = 0;
  scanner.Inspect([&](const scan::Survey& survey, const scan::Activity& activity) {
    status = conclude(survey);
    if (!activity.failure.empty()) throw std::runtime_error(Printable(activity.failure));
  });
  return status;
}

int ScanCommand(const ScanOptions& options) {
  const RunOptions& run = options.run;
  if (options.is_slice) {
    CatchStopSignals();
    scan::ServeSlice(SliceTask(run, LoadSubject), StopWasSignalled);
    return 0;
  }
  const auto discover = [&] {
    const Deadline deadline = {After(ShareOfTime(run, options.list ? 1 : 0.5))};
    const Config config = Config::Find();
    const auto [paths, spec] = config.Scope(options.paths, run.subject);
    scan::Project project = scan::Discover(scan::ScopeOf(paths), spec, deadline);
    config.WarnOfStrays(project);
    return config.Applied(std::move(project), options.paths, run.subject);
  };
  if (options.list) {
    if (run.json) {
      Out() << Dump(scan::ListJson(discover())) << '\n';
    } else {
      scan::PrintList(discover(), Out());
    }
    return 0;
  }
  options.files.RequireWritable(InputFiles().AddProject(run, options.paths));
  const auto fails = [&](const scan::Yield& found) {
    return (options.fail_on.contains(Flaw::kCrash) && found.crashes) ||
           (options.fail_on.contains(Flaw::kSuspect) && found.suspects > 0);
  };
  return RunScan(run, discover, [&](const scan::Survey& survey) {
    if (run.json) {
      Out() << Dump(scan::AnswerJson(survey, std::nullopt)) << '\n';
    } else {
      scan::PrintAnswer(survey, run.settings.out, std::nullopt, Out());
    }
    ci::Sheet sheet = ci::ScanSheet(survey, fails);
    sheet.fails_if_incomplete = options.fail_on.contains(Flaw::kIncomplete);
    return options.files.Conclude(sheet);
  });
}

}  // namespace setbve::cli

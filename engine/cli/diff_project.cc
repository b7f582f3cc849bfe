// setbve diff --since REV with no subject: a scan whose subjects are pairs of versions.
#include <fstream>

#include "engine/campaign/signals.h"
#include "engine/ci/comparisons.h"
#include "engine/ci/diff_folder.h"
#include "engine/ci/targets.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/scan.h"
#include "engine/cli/working_machine.h"
#include "suts/base/hash.h"
#include "suts/base/paths.h"

namespace setbve::cli {
namespace {

// Tells the slices where the revision's files are. A rank on another machine copies its own.
constexpr const char* kOldTreeVariable = "SETBVE_OLD_TREE";

int ServeDiffSlice(const RunOptions& run, BaselineSpec baseline) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is no other thread yet.
  if (const char* const root = std::getenv(kOldTreeVariable)) baseline.exported = root;
  baseline.plan = std::make_shared<const ChangePlan>(ci::ReadPlan(run.settings.out).value());
  baseline.is_of_project = true;
  CatchStopSignals();
  scan::Task task = SliceTask(run, std::bind_front(LoadVersions, baseline));
  task.conclude = std::bind_front(ci::YieldOfDiff, std::cref(*baseline.plan));
  scan::ServeSlice(std::move(task), StopWasSignalled);
  return 0;
}

// Those of the paths that the work tree has. Throws UsageError for one that neither version has.
std::vector<std::string> StillThere(const OldTree& tree, std::vector<std::string> paths) {
  std::erase_if(paths, [&](std::string& path) {
    std::error_code unreadable;
    path = ci::FromWorkingFolder(path);
    return !std::filesystem::exists(path, unreadable) && tree.Has(path);
  });
  return paths;
}

// Whether a file, of any kind and on either side, lies under the paths and is not left out.
class WantedFiles {
 public:
  WantedFiles(std::span<const std::string> paths, const scan::Scope& scope, const Config& config,
              std::span<const std::string> named)
      : paths_(paths), scope_(scope), config_(config), named_(named) {}

  bool operator()(const std::string& file) const {
    const auto [known, is_new] = known_.try_emplace(file);
    if (is_new) known->second = Judge(file);
    return known->second;
  }

 private:
  bool Judge(const std::string& file) const {
    const std::filesystem::path real = RealPath(file);
    const auto real_folder = [](const std::string& path) {
      return (RealPath(path) / "").parent_path();
    };
    const auto takes_it = [&](const std::string& path) {
      return IsWithin(real, real_folder(path)) &&
             !ci::LiesAmongTests(real.lexically_relative(real_folder(path)));
    };
    const auto leaves_it_out = [&](const scan::Exclusion& exclusion) {
      return IsWithin(real, real_folder(exclusion.path));
    };
    if (config_.Excludes(file, named_)) return false;
    return scope_.whole.contains(file) ||
           (std::ranges::any_of(paths_, takes_it) &&
            std::ranges::none_of(scope_.sources.exclusions, leaves_it_out));
  }

  std::span<const std::string> paths_;
  const scan::Scope& scope_;
  const Config& config_;
  std::span<const std::string> named_;
  mutable std::map<std::string, bool> known_;
};

// Finds what has changed and the functions to compare, and puts the plan in the folder.
scan::Project Prepare(const DiffOptions& options, const RunOptions& run, const OldTree& tree) {
  const Clock::time_point start = Clock::now();
  const Config config = Config::Find();
  const auto [paths, spec] = config.Scope(options.subjects, run.subject);
  const scan::Scope scope = scan::ScopeOf(StillThere(tree, paths));
  const WantedFiles in_scope(paths, scope, config, options.subjects);
  const ci::Changes changes(
      ci::ReadSides(tree, spec, in_scope, {After(ShareOfTime(run, 0.25))}),
      [&](const std::string& file, const Outline::Part&) { return in_scope(file); });
  const Deadline deadline = {After(ShareOfTime(run, 0.4))};
  scan::Project project =
      ci::DiscoverNearestFirst(scope, changes.sides(), spec, deadline, ShareOfTime(run, 1) / 6);
  ci::RecallUnreadFiles(tree, changes.sides(), spec, deadline, project);
  config.WarnOfStrays(project);
  project = config.Applied(std::move(project), options.subjects, run.subject);
  RequireToolsFor(project, run.subject);
  ChangePlan plan = ci::Aim(changes, in_scope, project);

  const BaselineSpec& baseline = options.baseline;
  plan.baseline = baseline.since;
  // Any change may bear on any function, so with another one, no earlier turn counts.
  for (scan::Target& target : project.targets) {
    target.fingerprint = HashOf(plan.digest, HashText(tree.commit()), baseline.errors,
                                std::bit_cast<uint64_t>(baseline.tolerance));
  }
  WhenThereIsRoom(run.settings, start,
                  [&] { ci::ClaimForDiff(run.settings.out, tree.commit(), plan); });
  return project;
}

}  // namespace

int DiffProjectCommand(const DiffOptions& options) {
  const BaselineSpec& baseline = options.baseline;
  RunOptions run = options.run;
  run.is_diff = true;
  if (run.settings.out.empty()) run.settings.out = ".setbve-diff";
  if (options.is_slice) return ServeDiffSlice(run, baseline);
  // A verdict rests on no earlier diff unless that is asked for.
  run.settings.force = !run.settings.resume;
  options.files.RequireWritable(InputFiles().AddProject(run, options.subjects));

  std::optional<OldTree> tree;
  const auto discover = [&] {
    About("--since", [&] { tree.emplace(baseline.since); });
    setenv(kOldTreeVariable, tree->root().c_str(), 1);  // NOLINT(concurrency-mt-unsafe): as above.
    return Prepare(options, run, *tree);
  };
  return RunScan(run, discover, [&](const scan::Survey& survey) {
    const ci::Comparisons comparisons(survey, ci::ReadPlan(run.settings.out));
    if (run.json) {
      Out() << Dump(comparisons.ToJson()) << '\n';
    } else {
      comparisons.Print(Out());
    }
    ci::Sheet sheet = comparisons.ToSheet();
    sheet.fails_if_incomplete = options.fails_if_incomplete;
    return options.files.Conclude(sheet);
  });
}

}  // namespace setbve::cli

// setbve diff --since REV with no subject: a scan whose subjects are pairs of versions.
#include <fstream>

#include "engine/ci/changes.h"
#include "engine/ci/comparisons.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/scan.h"
#include "engine/cli/signals.h"
#include "engine/cli/working_machine.h"
#include "suts/base/hash.h"

namespace setbve {
namespace {

// Tells the slices where the revision's files are. A rank on another machine copies its own.
constexpr const char* kOldTreeVariable = "SETBVE_OLD_TREE";
// A diff's folder has this file, and a scan's has not.
constexpr const char* kRevisionFile = "revision";

int ServeDiffSlice(const RunOptions& run, BaselineSpec baseline) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is no other thread yet.
  if (const char* const root = std::getenv(kOldTreeVariable)) baseline.exported = root;
  CatchStopSignals();
  scan::Task task = SliceTask(run, std::bind_front(LoadVersions, baseline));
  task.conclude = ci::YieldOfDiff;
  scan::ServeSlice(std::move(task), StopWasSignalled);
  return 0;
}

void ClaimForDiff(const std::filesystem::path& folder, const OldTree& tree) {
  if (scan::IsScanFolder(folder) && !std::filesystem::exists(folder / kRevisionFile)) {
    throw UsageError("%s holds a scan, which would be lost; choose another folder with --out",
                     Quoted(folder.native()));
  }
  const scan::Folder made(folder);
  std::ofstream(folder / kRevisionFile) << tree.commit() << '\n';
}

}  // namespace

int DiffProjectCommand(const DiffOptions& options) {
  const BaselineSpec& baseline = options.baseline;
  RunOptions run = options.run;
  run.is_diff = true;
  if (options.is_slice) return ServeDiffSlice(run, baseline);
  if (run.settings.out.empty()) run.settings.out = ".setbve-diff";
  // A verdict rests on no earlier diff unless that is asked for.
  run.settings.force = !run.settings.resume;
  options.files.RequireWritable(InputFiles().AddProject(run, options.subjects));

  std::optional<OldTree> tree;
  uint64_t unchanged = 0;
  const auto discover = [&] {
    const Config config = Config::Find();
    About("--since", [&] { tree.emplace(baseline.since); });
    setenv(kOldTreeVariable, tree->root().c_str(), 1);  // NOLINT(concurrency-mt-unsafe): as above.
    const auto [paths, spec] = config.Scope(options.subjects, run.subject);
    ci::Sides sides = ci::DiscoverSides(*tree, paths, spec);
    config.WarnOfStrays(sides.fresh);
    for (scan::Project* side : {&sides.old, &sides.fresh}) {
      *side = config.Applied(std::move(*side), options.subjects, run.subject);
    }
    RequireToolsFor(sides.fresh, run.subject);
    ci::Changes changes =
        ci::FindChanges(sides, HashOf(HashText(tree->commit()), baseline.errors,
                                      std::bit_cast<uint64_t>(baseline.tolerance)));
    unchanged = changes.unchanged;
    ClaimForDiff(run.settings.out, *tree);
    return std::move(changes.project);
  };
  return RunScan(run, discover, [&](const scan::Survey& survey) {
    const ci::Comparisons comparisons(survey, unchanged);
    if (run.json) {
      Out() << Dump(comparisons.ToJson()) << '\n';
    } else {
      comparisons.Print(Out());
    }
    options.files.Write(comparisons.ToSheet());
    return comparisons.differences() > 0 ? 1 : 0;
  });
}

}  // namespace setbve

#include "engine/ci/comparisons.h"
#include "engine/ci/targets.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/run.h"
#include "engine/cli/scan.h"
#include "engine/diff/telling.h"
#include "suts/loading/load_subject.h"

namespace setbve::cli {

bool ComparesProject(const DiffOptions& options) {
  // A path that the change has removed is known by its look.
  const auto is_path = [](const std::string& word) {
    std::error_code unreadable;
    return std::filesystem::exists(word, unreadable) ||
           (word.find(':') == std::string::npos && word.find_first_of("./") != std::string::npos);
  };
  return !options.baseline.since.empty() && std::ranges::all_of(options.subjects, is_path);
}

int DiffCommand(const DiffOptions& options) {
  const size_t wanted = options.baseline.since.empty() ? 2 : 1;
  if (options.subjects.size() != wanted) {
    throw UsageError(
        "name two subjects, as in setbve diff old.py:price new.py:price, or one with a revision, "
        "as in setbve diff --since main shop.py:price; setbve diff --since main compares a whole "
        "project");
  }
  InputFiles inputs;
  inputs.AddOptions(options.run);
  for (const std::string& name : options.subjects) {
    inputs.AddSubject({.name = name, .cxxflags = options.run.subject.cxxflags});
  }
  if (!options.run.settings.resume) inputs.RequireSpared(options.run.settings.out);
  options.files.RequireWritable(inputs.AddFile(options.run.settings.out, "the run file"));
  RunOptions run = options.run;
  run.subject.name = options.subjects.back();
  run.subject = Config::Find().WithAll(run.subject);
  run.is_diff = true;
  run.subject.all_args = true;
  BaselineSpec baseline = options.baseline;
  if (wanted == 2) baseline.name = options.subjects.front();
  std::optional<OldTree> tree;
  if (wanted == 1) {
    About("--since", [&] { tree.emplace(baseline.since); });
    baseline.exported = tree->root();
    baseline.plan = std::make_shared<const ChangePlan>(
        ci::PlanFor(*tree, run.subject, {After(ShareOfTime(run, 1))}));
  }

  const auto tell = [&](const RunInfo& info, const Findings& findings, const Json& counts) {
    if (run.json) {
      Json json = FindingsJson(info, findings);
      json.update(counts);
      Out() << Dump(json) << '\n';
    } else {
      PrintFindings(info, findings, Out());
      if (counts["file"].is_string()) {
        Out() << "\nSaved in " << Printable(counts["file"].get<std::string>()) << '\n';
      }
    }
    ci::Sheet sheet = ci::DiffSheet(info, findings);
    sheet.fails_if_incomplete = options.fails_if_incomplete;
    return options.files.Conclude(sheet);
  };
  const auto conclude = [&](const Campaign& campaign) {
    const RunInfo info = campaign.CurrentInfo();
    if (info.findings.empty()) {
      throw std::runtime_error("the differences could not be confirmed; add --resume to try again");
    }
    return tell(info, Findings::Of(info), CountsJson(campaign));
  };
  try {
    return RunCampaign(run, std::bind_front(LoadVersions, baseline), conclude);
  } catch (const NoLongerLoads& error) {
    Findings findings = FindingsOfFailedLoad(baseline.since, error.what());
    findings.changes = baseline.plan->changes;
    return tell(ci::InfoWithoutRun(CanonicalName(run.subject.name)), findings, {{"file", nullptr}});
  }
}

}  // namespace setbve::cli

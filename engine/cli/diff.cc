#include "engine/ci/comparisons.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/run.h"
#include "engine/regression/diff/telling.h"

namespace setbve {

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
  const auto conclude = [&](const Campaign& campaign) {
    const RunInfo info = campaign.CurrentInfo();
    if (info.findings.empty()) {
      throw std::runtime_error("the differences could not be confirmed; add --resume to try again");
    }
    const Findings findings = Findings::Of(info);
    if (run.json) {
      Json json = FindingsJson(info, findings);
      json.update(CountsJson(campaign));
      Out() << Dump(json) << '\n';
    } else {
      PrintFindings(info, findings, Out());
      Out() << "\nSaved in " << Printable(campaign.path()) << '\n';
    }
    options.files.Write(ci::DiffSheet(info, findings));
    return findings.differences.empty() ? 0 : 1;
  };
  return RunCampaign(run, std::bind_front(LoadVersions, baseline), conclude);
}

}  // namespace setbve

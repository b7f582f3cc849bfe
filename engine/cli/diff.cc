#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/run.h"
#include "engine/regression/diff/telling.h"

namespace setbve {

int DiffCommand(const DiffOptions& options) {
  const size_t wanted = options.baseline.since.empty() ? 2 : 1;
  if (options.subjects.size() != wanted) {
    throw UsageError(
        "name two subjects, as in setbve diff old.py:price new.py:price, or one with a revision, "
        "as in setbve diff --since main shop.py:price");
  }
  RunOptions run = options.run;
  run.subject.name = options.subjects.back();
  run.is_diff = true;
  run.subject.all_args = true;
  BaselineSpec baseline = options.baseline;
  if (wanted == 2) baseline.name = options.subjects.front();
  const auto conclude = [&](const Campaign& campaign) {
    const RunInfo info = campaign.CurrentInfo();
    if (info.findings.empty())
      throw std::runtime_error("the differences could not be confirmed; add --resume to try again");
    const Findings findings = Findings::Of(info);
    if (run.json) {
      Json json = FindingsJson(info, findings);
      json.update(CountsJson(campaign));
      Out() << Dump(json) << '\n';
    } else {
      PrintFindings(info, findings, Out());
      Out() << "\nSaved in " << Printable(campaign.path()) << '\n';
    }
    return findings.differences.empty() ? 0 : 1;
  };
  return RunCampaign(run, std::bind_front(LoadVersions, baseline), conclude);
}

}  // namespace setbve

#include "engine/results/summary.h"

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/scan_folder.h"
#include "engine/diff/telling.h"

namespace setbve::cli {

int SummaryCommand(const SummaryOptions& options) {
  if (scan::IsScanFolder(options.run)) return SummariseScan(options);
  // The cells are many, and needed only where no kind was found.
  LoadedRun run = LoadRun(options.run, kBoundarySources);
  if (!run.info.identity.against.empty()) {
    const Findings findings = Findings::Of(run.info);
    if (options.json) Out() << Dump(FindingsJson(run.info, findings)) << '\n';
    if (!options.json) PrintFindings(run.info, findings, Out());
    return 0;
  }
  if ((*run.archive)[Source::kKind].size() == 0) run = LoadRun(options.run);
  if (options.json) {
    Out() << Dump({{"subject", run.info.identity.subject},
                   {"pairs", run.info.Totals().TotalPairs()},
                   {"cells", run.info.cells},
                   {"search_seconds", run.info.Totals().TotalSeconds()},
                   {"kinds", KindsJson(run.info, *run.archive, options.top.value_or(kFirstScreen))},
                   {"one_sided", OneSidedJson(*run.archive)}})
          << '\n';
  } else {
    PrintSummary(run.info, *run.archive, options.top, Out(), options.run);
  }
  return 0;
}

}  // namespace setbve::cli

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/scan_folder.h"
#include "engine/regression/baseline.h"
#include "engine/regression/diff/telling.h"
#include "engine/results/table_export.h"
#include "suts/languages/test_file.h"

namespace setbve {

int ExportCommand(const ExportOptions& options) {
  if (scan::IsScanFolder(options.run)) return ExportScan(options);
  const LoadedRun run = LoadRun(options.run);
  const Archive& archive = *run.archive;
  const Scoring scoring = run.info.identity.ToScoring();
  WriteResult(options.out, [&](std::ostream& out) {
    switch (options.format) {
      case ExportFormat::kCsv:
        return ExportCsv(archive, scoring, {!options.raw, GoesToTerminal(options.out)}, out);
      case ExportFormat::kJsonLines:
        return ExportJsonLines(archive, scoring, out);
      case ExportFormat::kBaseline:
        return WriteBaseline(BaselineOf(run.info, archive, options.max_inputs), out);
      default:
        return WriteTestFile(
            {run.info.identity.subject, run.info.identity.signature, run.info.recipe,
             run.info.identity.against.empty()
                 ? Picks(run.info, archive, options.max_inputs).Calls()
                 : CallsOfFindings(run.info, Findings::Of(run.info))},
            kExportFormatNames[options.format], options.out, out);
    }
  });
  return 0;
}

}  // namespace setbve

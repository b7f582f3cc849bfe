#include "engine/results/report.h"

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/scan_folder.h"
#include "engine/regression/diff/telling.h"
#include "engine/results/page.h"

namespace setbve {

int ReportCommand(const ReportOptions& options) {
  if (scan::IsScanFolder(options.run)) return ReportScan(options);
  const LoadedRun run = LoadRun(options.run);
  InputFiles().AddRun(options.run, run.info).RequireSpared(options.out);
  WriteResult(options.out, [&](std::ostream& out) {
    out << (run.info.identity.against.empty()
                ? RenderPage(Page::kReport, ReportJson(run.info, *run.archive))
                : RenderPage(Page::kDiff, FindingsPageJson(run.info, Findings::Of(run.info))));
  });
  return 0;
}

}  // namespace setbve

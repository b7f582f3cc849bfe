#include "engine/results/report.h"

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/results/page.h"

namespace setbve {

int ReportCommand(const ReportOptions& options) {
  const LoadedRun run = LoadRun(options.run);
  WriteResult(options.out, [&](std::ostream& out) {
    out << RenderPage(Page::kReport, ReportJson(run.info, *run.archive));
  });
  return 0;
}

}  // namespace setbve

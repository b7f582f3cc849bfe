#include "engine/cli/report.h"

#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/scan_folder.h"
#include "engine/diff/page.h"
#include "engine/results/page.h"
#include "engine/results/report.h"

namespace setbve::cli {

std::string RenderRunPage(const LoadedRun& run, std::string_view index) {
  const bool is_diff = !run.info.identity.against.empty();
  Json data =
      is_diff ? DiffPageJson(run.info, Findings::Of(run.info)) : ReportJson(run.info, *run.archive);
  if (!index.empty()) data["index"] = index;
  return RenderPage(is_diff ? Page::kDiff : Page::kReport, data, /*shares_library=*/!index.empty());
}

int ReportCommand(const ReportOptions& options) {
  if (scan::IsScanFolder(options.run)) return ReportScan(options);
  const LoadedRun run = LoadRun(options.run);
  InputFiles().AddRun(options.run, run.info).RequireSpared(options.out);
  WriteResult(options.out, [&](std::ostream& out) { out << RenderRunPage(run); });
  return 0;
}

}  // namespace setbve::cli

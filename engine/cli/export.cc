#include <sstream>

#include "archive/store/run_file.h"
#include "engine/check/baseline.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/cli/own_files.h"
#include "engine/cli/scan_folder.h"
#include "engine/diff/telling.h"
#include "engine/export/table_export.h"
#include "suts/languages/test_file.h"

namespace setbve::cli {
namespace {

std::string ExportedTest(const ExportOptions& options, const LoadedRun& run) {
  const RunInfo& info = run.info;
  std::ostringstream test;
  WriteTestFile(
      {info.identity.subject, info.identity.signature, info.recipe,
       info.identity.against.empty() ? Picks(info, *run.archive, options.max_inputs).Calls()
                                     : CallsOfFindings(info, Findings::Of(info))},
      kExportFormatNames[options.format], options.out, test);
  return test.str();
}

}  // namespace

int ExportCommand(const ExportOptions& options) {
  if (scan::IsScanFolder(options.run)) return ExportScan(options);
  const LoadedRun run = LoadRun(options.run);
  const bool is_test = options.format >= ExportFormat::kGoogleTest;
  InputFiles()
      .AddRun(options.run, run.info)
      .RequireSpared(options.out, is_test ? InputFiles::Output::kTest : InputFiles::Output::kOther);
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
        out << WithChecksum(ExportedTest(options, run));
    }
  });
  return 0;
}

}  // namespace setbve::cli

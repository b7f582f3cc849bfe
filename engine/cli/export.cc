#include "archive/store/run_file.h"
#include "archive/store/table_export.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"

namespace setbve {

int ExportCommand(const ExportOptions& options) {
  const LoadedRun run = LoadRun(options.run);
  const Scoring scoring = run.info.identity.ToScoring();
  WriteResult(options.out, [&](std::ostream& out) {
    switch (options.format) {
      case ExportFormat::kCsv:
        return ExportCsv(*run.archive, scoring, {!options.raw, GoesToTerminal(options.out)}, out);
      case ExportFormat::kJsonLines:
        return ExportJsonLines(*run.archive, scoring, out);
    }
  });
  return 0;
}

}  // namespace setbve

#include "archive/report/summary.h"

#include <iostream>

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"

namespace setbve {

int SummaryCommand(const SummaryOptions& options) {
  const LoadedRun run = LoadRun(options.run);
  (options.json ? PrintSummaryJson : PrintSummary)(run.info, *run.archive, options.top, std::cout);
  return 0;
}

}  // namespace setbve

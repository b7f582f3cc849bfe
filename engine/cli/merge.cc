#include "archive/store/merge.h"

#include "archive/store/run_writer.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"

namespace setbve::cli {

int MergeCommand(const MergeOptions& options) {
  WritableTarget(options.out);  // Fails now, and not after the work.
  const LoadedRun merged = MergeRuns(options.runs);
  // The union may replace one of its parts, since it holds all that that did.
  InputFiles().AddRun("", merged.info).RequireSpared(options.out);
  if (!CreateRunFile(options.out, merged.info, *merged.archive, options.force)) {
    throw UsageError("%s exists; add --force to replace it", Quoted(options.out));
  }
  Out() << absl::StrFormat("%s: %s cells from %s pairs\n", Printable(options.out),
                           WithCommas(merged.archive->cells().size()),
                           WithCommas(merged.info.Totals().TotalPairs()));
  return 0;
}

}  // namespace setbve::cli

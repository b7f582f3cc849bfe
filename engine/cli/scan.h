// What the commands that work on a whole project have in common.
#pragma once

#include "engine/cli/commands.h"
#include "engine/scan/folder.h"
#include "engine/scan/slice.h"

namespace setbve::cli {

// How long a step that reads the source may take: a share of --time, but a few seconds at least.
Seconds ShareOfTime(const RunOptions& options, double share);

// Calls `write`, and while it fails for a full disk, tries again for as long as the time from
// `start` lasts.
void WhenThereIsRoom(const CampaignSettings& settings, Clock::time_point start,
                     absl::FunctionRef<void()> write);

// The Task of a slice of a scan with these options, whose function `load` loads.
scan::Task SliceTask(const RunOptions& options, std::function<Subject(const SubjectSpec&)> load);

// Explores the project that `discover` gives, with its ranks, service, progress line and signals.
// Returns what `conclude` does, which only the first rank calls. Each slice is this program again,
// with the same command line and --slice, upon which the command must call scan::ServeSlice.
int RunScan(const RunOptions& options, absl::FunctionRef<scan::Project()> discover,
            absl::FunctionRef<int(const scan::Survey&)> conclude);

}  // namespace setbve::cli

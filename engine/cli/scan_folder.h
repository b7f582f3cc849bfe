// What the commands that read a run file do with a scan's folder.
#pragma once

#include "engine/cli/commands.h"
#include "engine/scan/folder.h"

namespace setbve::cli {

int SummariseScan(const SummaryOptions& options);
int ReportScan(const ReportOptions& options);
int ExportScan(const ExportOptions& options);

}  // namespace setbve::cli

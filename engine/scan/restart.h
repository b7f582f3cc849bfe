#pragma once

#include "engine/campaign/open_run.h"
#include "engine/scan/standing.h"

namespace setbve::scan {

// Resumes a function's run file. If its code, its signature or its answers have changed, it begins
// a new one instead, keeps the old one beside it, and adds the old boundaries to the seeds.
OpenRun ResumeOrRestart(const Subject& subject, const Function& function,
                        CampaignSettings& settings);

}  // namespace setbve::scan

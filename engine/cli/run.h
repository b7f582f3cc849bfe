// What the commands that search have in common.
#pragma once

#include "engine/campaign/campaign.h"
#include "engine/cli/commands.h"
#include "engine/results/pair_json.h"

namespace setbve::cli {

// Loads a subject to be searched, and puts its seeds in `settings`. Throws UsageError.
Subject LoadWithSeeds(const RunOptions& options, SubjectSpec spec,
                      absl::FunctionRef<Subject(const SubjectSpec&)> load,
                      CampaignSettings& settings);

// Runs a campaign with its ranks, service, progress line and signals. Returns what `conclude` does,
// which only the first rank calls.
int RunCampaign(const RunOptions& options, absl::FunctionRef<Subject(const SubjectSpec&)> load,
                absl::FunctionRef<int(const Campaign&)> conclude);

Json CountsJson(const Campaign& campaign);

}  // namespace setbve::cli

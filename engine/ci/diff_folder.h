// The folder of a project's diff is a scan's, with its revision and its plan beside that.
#pragma once

#include "suts/versions/change_plan.h"

namespace setbve::ci {

bool IsDiffFolder(const std::string& path);

// Makes it if need be. Throws UsageError if it holds something that would be lost.
void ClaimForDiff(const std::string& path, const std::string& commit, const ChangePlan& plan);

// Nothing if it has none, as in older folders.
std::optional<ChangePlan> ReadPlan(const std::string& path);

}  // namespace setbve::ci

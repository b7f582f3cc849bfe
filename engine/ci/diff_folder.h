// The folder of a project's diff is a scan's, with its revision and its plan beside that.
#pragma once

#include "engine/results/pair_json.h"
#include "engine/scan/folder.h"
#include "suts/versions/change_plan.h"

namespace setbve::ci {

bool IsDiffFolder(const std::string& path);

// Makes it if need be. Throws UsageError if it holds something that would be lost.
void ClaimForDiff(const std::string& path, const std::string& commit, const ChangePlan& plan);

// Nothing if it has none, as in older folders.
std::optional<ChangePlan> ReadPlan(const std::string& path);

// If the folder is a diff's, adds what that says to what scan::AnswerJson has made of its survey.
void AddDiffTo(Json& answer, const std::string& path, const scan::Survey& survey);

}  // namespace setbve::ci

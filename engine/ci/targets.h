// Which functions a diff compares, and in what order.
#pragma once

#include "engine/ci/changes.h"
#include "engine/scan/project.h"

namespace setbve::ci {

// The functions of the work tree that are in `scope`. Those in and near the changed files are read
// by the first deadline, and the others get `for_the_rest` after that.
scan::Project DiscoverNearestFirst(scan::Scope scope, const Sides& sides, const SubjectSpec& spec,
                                   const Deadline& deadline, Seconds for_the_rest);

// Gives each function its distance from the change, and a reason if it was added. Adds those that
// were removed from the files `in_scope`. Returns the plan, with the subjects that lead to each
// change.
ChangePlan Aim(const Changes& changes, IsWanted in_scope, scan::Project& project);

// In place of each changed file that can no longer be read, the functions that it had. Loading them
// tells whether it is broken, or only beyond the reader. It changes the working folder for a while.
void RecallUnreadFiles(const OldTree& tree, const Sides& sides, const SubjectSpec& spec,
                       const Deadline& deadline, scan::Project& project);

// For a diff of one subject. Throws UsageError.
ChangePlan PlanFor(const OldTree& tree, const SubjectSpec& spec, const Deadline& deadline);

}  // namespace setbve::ci

// Checks at the start of a command on a project. Without them, a machine on which nothing can run
// would have every function set aside, and the command would succeed.
#pragma once

#include "engine/cli/commands.h"
#include "engine/scan/project.h"

namespace setbve::cli {

// Tries a confined child, the cache and the temporary folder, as far as the command needs them.
// Throws std::runtime_error for the temporary folder, and UsageError for the others.
void RequireWorkingMachine(const RunOptions& options);

// Throws UsageError if an interpreter or a compiler is missing, and no function can do without it.
void RequireToolsFor(const scan::Project& project, const SubjectSpec& spec);

}  // namespace setbve::cli

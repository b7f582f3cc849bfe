// Which functions a change can reach.
#pragma once

#include "engine/scan/project.h"
#include "suts/versions/old_tree.h"

namespace setbve::ci {

// The functions at or under some paths, on both sides of a change. Their names are the work tree's.
struct Sides {
  scan::Project old;
  scan::Project fresh;
};

// A path may be on one side only. It changes the working folder for a while. Throws UsageError.
Sides DiscoverSides(const OldTree& tree, std::span<const std::string> paths,
                    const SubjectSpec& spec);

struct Changes {
  // Those whose code, or code that they use, has changed. One that was added or removed has that as
  // its reason.
  scan::Project project;
  uint64_t unchanged = 0;
};

// `terms` stands for all else that a comparison's result depends on.
Changes FindChanges(const Sides& sides, uint64_t terms);

}  // namespace setbve::ci

// Decides which of the files that git does not track belong to the change, and which serve both
// versions.
#pragma once

#include "suts/versions/repository.h"

namespace setbve::inline versions {

// Names start from the repository's own folder. setbve's own outputs are in none of these.
struct Untracked {
  // Ignored files, installed dependencies and what a build has made. None would take the place of
  // one of the revision's modules or headers. A folder comes before what it holds.
  std::vector<std::string> shared;
  // The revision imports these but lacks them, so it borrows them. They may be generated, or they
  // may be new and take the place of an installed module, so a change in them cannot be ruled out.
  std::set<std::string> borrowed;
  std::set<std::string> added;  // Only the new version has them.
};

Untracked SortUntracked(const Repository& repository, const std::filesystem::path& work_tree);

}  // namespace setbve::inline versions

// What git knows of a repository's files, at an old commit and in the work tree.
#pragma once

#include <set>

#include "suts/versions/git.h"

namespace setbve::inline versions {

// The top repository, or one of its submodules. Names of files start from its own folder.
struct Repository {
  std::filesystem::path folder;  // From the top of the work tree. Empty for the top repository.

  std::optional<Git> history;  // Reads `old_commit`. There is none for a new submodule.
  std::string old_commit;
  std::map<std::string, std::string> old_files;  // Each name, with the id of its content.
  std::set<std::string> old_submodules;
  std::string problem;  // Why the two versions of this submodule cannot be compared.

  std::set<std::string> tracked;
  std::set<std::string> skipped;       // Tracked, but left out of the work tree on purpose.
  std::vector<std::string> untracked;  // Files that are not ignored.
  std::vector<std::string> ignored;    // Files and whole folders.
};

// The repository at `work_tree`, and its submodules in either version. A submodule comes after
// the repository that holds it. Throws UsageError.
std::vector<Repository> ReadRepositories(const std::filesystem::path& work_tree,
                                         const std::string& old_commit);

// Whether there is a file, a folder or a link of that name, even one that leads nowhere.
bool IsPresent(const std::filesystem::path& path);

}  // namespace setbve::inline versions

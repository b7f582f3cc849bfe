// Runs git in ways that only read the repository. All of these throw UsageError.
#pragma once

#include <filesystem>

#include "suts/process/child.h"

namespace setbve::inline versions {

class Git {
 public:
  // In the repository around `folder`, or the one that git's environment variables name.
  explicit Git(const std::filesystem::path& folder = ".");

  // In the repository that `git_dir` is or points to, whatever the environment says.
  Git(const std::filesystem::path& folder, const std::filesystem::path& git_dir);

  Git WithIndex(const std::filesystem::path& index) const;

  Finished Run(const std::vector<std::string>& arguments, std::string_view input = {}) const;

  // What it prints, without the final line break. Throws its complaint if it fails.
  std::string Ask(const std::vector<std::string>& arguments, std::string_view input = {}) const;

  // The same, for a command that ends each item with a zero byte.
  std::vector<std::string> List(const std::vector<std::string>& arguments) const;

 private:
  std::vector<std::string> environment_;  // Arguments of env.
  std::vector<std::string> options_;
};

// What git says in the working folder.
std::string AskGit(const std::vector<std::string>& arguments);

// The top of the repository around the working folder, as a real path.
std::filesystem::path FindWorkTree();

// The commit that `revision` names. "REV..." names the merge base of REV and HEAD.
std::string FindCommit(const std::string& revision);

}  // namespace setbve::inline versions

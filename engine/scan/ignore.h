#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace setbve::scan {

// The .gitignore files that bear on one folder, as git reads them. They count even outside a
// repository, but not where they rule out that very folder. A file that git tracks is
// never ignored, and neither is a folder that holds one. Without git, nothing is ignored.
class Ignore {
 public:
  explicit Ignore(const std::filesystem::path& folder);

  // The top of the folder's project: its repository, the working folder above it, or else itself.
  const std::filesystem::path& root() const { return root_; }

  // Those that are ignored, of some paths under the root.
  std::set<std::filesystem::path> Among(std::span<const std::filesystem::path> paths) const;

 private:
  void StandAloneAt(const std::filesystem::path& root);
  std::set<std::filesystem::path> TrackedThoughListed() const;

  std::filesystem::path root_;
  std::vector<std::string> git_;  // Empty if there is none.
  std::set<std::filesystem::path> tracked_;
};

}  // namespace setbve::scan

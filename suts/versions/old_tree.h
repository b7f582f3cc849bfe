// A git revision's files, in a temporary folder. The repository is only read.
#pragma once

#include "suts/isolation/confinement/scratch.h"
#include "suts/subjects.h"

namespace setbve {

// What git says in the working folder. Throws UsageError with its complaint if it fails.
std::string AskGit(const std::vector<std::string>& arguments);

class OldTree {
 public:
  // Of the repository around the working folder. Given the root of one that outlives it, it
  // copies nothing. Throws UsageError.
  explicit OldTree(const std::string& revision, std::filesystem::path root = {});

  const std::string& commit() const { return commit_; }
  const std::filesystem::path& work_tree() const { return work_tree_; }
  const std::filesystem::path& root() const { return root_; }

  // Where a path of the work tree is in this one. A path outside it stays.
  std::filesystem::path Counterpart(const std::filesystem::path& path) const;

  // For loading in this tree, from the counterpart of the working folder.
  SubjectSpec Counterpart(SubjectSpec spec) const;

  // Whether the revision itself has that file of the work tree.
  bool Has(const std::filesystem::path& file) const;

 private:
  void LinkUntracked() const;
  void Link(const std::filesystem::path& original, const std::filesystem::path& link) const;

  std::filesystem::path work_tree_;
  std::string commit_;
  std::optional<Scratch> folder_;
  std::optional<Janitor> janitor_;
  std::filesystem::path root_;
};

}  // namespace setbve

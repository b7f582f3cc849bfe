// A git revision's files, in a temporary folder. The repository is only read.
#pragma once

#include "suts/process/scratch.h"
#include "suts/subject/subject_spec.h"
#include "suts/versions/git.h"

namespace setbve::inline versions {

struct Repository;

class OldTree {
 public:
  struct ChangedFile {
    std::string path;  // From the working folder, so it may start with "../".
    bool is_in_old = false;
    bool is_in_new = false;
    // If it is not empty, why the old content cannot be had, and the mend. `path` may then be a
    // submodule's folder, which stands for all of its files.
    std::string problem;
  };

  // Of the repository around the working folder. "REV..." is the merge base of REV and HEAD. Given
  // the root of one that outlives it, it copies nothing. Throws UsageError.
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

  // Each file of the repository and its submodules whose content differs between the revision and
  // the work tree, sorted by path. A link's content is its target. Untracked files count, as
  // untracked.h says, and a file that has moved is one removed and one added. Throws UsageError.
  std::vector<ChangedFile> ChangedFiles() const;

 private:
  void LinkSurroundings(const std::filesystem::path& top) const;
  void CheckOut(const Repository& repository, const std::filesystem::path& index) const;
  void LinkUntracked(const Repository& repository) const;
  void Link(const std::filesystem::path& original, const std::filesystem::path& link) const;

  std::filesystem::path work_tree_;
  std::string commit_;
  std::optional<Scratch> folder_;
  std::optional<Janitor> janitor_;
  std::filesystem::path root_;
};

}  // namespace setbve::inline versions

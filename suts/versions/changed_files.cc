// OldTree::ChangedFiles. It compares the files themselves, since git's own status trusts times and
// sizes, and skips a file that is marked as unchanged.
#include <fstream>

#include "absl/strings/str_replace.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"
#include "suts/versions/old_tree.h"
#include "suts/versions/untracked.h"

namespace setbve::inline versions {
namespace {

namespace fs = std::filesystem;

// Whether a file or a link stands at `path` itself, and not behind a link to a folder.
bool IsFileOrLinkAt(const fs::path& path) {
  std::error_code missing;
  const fs::file_status status = fs::symlink_status(path, missing);
  return (fs::is_regular_file(status) || fs::is_symlink(status)) &&
         RealPath(path.parent_path()) == path.parent_path();
}

bool HaveSameBytes(const fs::path& one, const fs::path& other) {
  std::error_code unreadable;
  if (fs::file_size(one, unreadable) != fs::file_size(other, unreadable)) return false;
  std::array files = {std::ifstream(one, std::ios::binary), std::ifstream(other, std::ios::binary)};
  std::array<std::string, 2> blocks;
  while (files[0] && files[1]) {
    for (size_t i = 0; i < 2; ++i) {
      blocks[i].resize(1 << 14);
      files[i].read(blocks[i].data(), std::ssize(blocks[i]));
      blocks[i].resize(files[i].gcount());
    }
    if (blocks[0] != blocks[1]) return false;
  }
  return files[0].eof() && files[1].eof();
}

// Those of the files that git would store as the revision has them. Their bytes differ only by a
// conversion of git's own, as of line endings.
std::set<std::string> UnchangedToGit(const Repository& repository, const fs::path& folder,
                                     const std::vector<std::string>& names) {
  if (names.empty() || !repository.history) return {};
  std::string question;
  for (const std::string& name : names) {
    question += '"' +
                absl::StrReplaceAll((folder / name).native(),
                                    {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}}) +
                "\"\n";
  }
  const std::string answer =
      repository.history->Run({"hash-object", "--stdin-paths"}, question).output;
  const std::vector<std::string_view> ids = Words(answer);
  std::set<std::string> unchanged;
  for (size_t i = 0; i < std::min(ids.size(), names.size()); ++i) {
    if (ids[i] == repository.old_files.at(names[i])) unchanged.insert(names[i]);
  }
  return unchanged;
}

// Paths start from the repository's own folder.
std::vector<OldTree::ChangedFile> ChangesIn(const Repository& repository, const OldTree& tree) {
  const fs::path original = tree.work_tree() / repository.folder;
  const fs::path copy = tree.root() / repository.folder;
  std::vector<OldTree::ChangedFile> changes;
  Untracked untracked = SortUntracked(repository, tree.work_tree());
  changes.reserve(untracked.borrowed.size());
  for (const std::string& name : untracked.borrowed) {
    changes.push_back({name, false, true,
                       "the old version needs it, but git does not track it; commit it or list it "
                       "in .gitignore"});
  }
  std::set<std::string> names = std::move(untracked.added);
  names.insert(repository.tracked.begin(), repository.tracked.end());
  for (const auto& [name, id] : repository.old_files) names.insert(name);
  std::vector<std::string> rewritten;
  for (const std::string& name : names) {
    const bool is_in_old = repository.old_files.contains(name) && IsFileOrLinkAt(copy / name);
    const bool is_in_new = IsFileOrLinkAt(original / name);
    if (is_in_old != is_in_new) changes.push_back({name, is_in_old, is_in_new});
    if (!is_in_old || !is_in_new) continue;
    std::error_code is_no_link;
    const fs::path old_target = fs::read_symlink(copy / name, is_no_link);
    const fs::path target = fs::read_symlink(original / name, is_no_link);
    if (old_target != (target.is_absolute() ? tree.Counterpart(target) : target)) {
      changes.push_back({name, true, true});
    } else if (target.empty() && !HaveSameBytes(copy / name, original / name)) {
      rewritten.push_back(name);
    }
  }
  const std::set<std::string> unchanged = UnchangedToGit(repository, original, rewritten);
  for (const std::string& name : rewritten) {
    if (!unchanged.contains(name)) changes.push_back({name, true, true});
  }
  return changes;
}

}  // namespace

std::vector<OldTree::ChangedFile> OldTree::ChangedFiles() const {
  const fs::path here = fs::current_path();
  // A folder that has become a submodule, or the reverse, has its files in two repositories.
  std::map<std::string, ChangedFile> changes;
  for (const Repository& repository : ReadRepositories(work_tree_, commit_)) {
    const fs::path folder = work_tree_ / repository.folder;
    const bool is_in_old = IsPresent(root_ / repository.folder);
    if (!repository.problem.empty() && (is_in_old || IsPresent(folder))) {
      const std::string path = folder.lexically_relative(here);
      changes[path] = {path, is_in_old, IsPresent(folder), repository.problem};
    }
    for (ChangedFile& change : ChangesIn(repository, *this)) {
      change.path = (folder / change.path).lexically_relative(here);
      ChangedFile& known = changes.emplace(change.path, change).first->second;
      known.is_in_old |= change.is_in_old;
      known.is_in_new |= change.is_in_new;
    }
  }
  std::vector<ChangedFile> sorted;
  sorted.reserve(changes.size());
  for (auto& [path, change] : changes) sorted.push_back(std::move(change));
  return sorted;
}

}  // namespace setbve::inline versions

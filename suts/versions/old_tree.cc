#include "suts/versions/old_tree.h"

#include <fstream>

#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"
#include "suts/languages/language.h"
#include "suts/versions/untracked.h"

namespace setbve::inline versions {

namespace fs = std::filesystem;

OldTree::OldTree(const std::string& revision, fs::path root)
    : work_tree_(FindWorkTree()), commit_(FindCommit(revision)), root_(std::move(root)) {
  if (!root_.empty()) return;
  try {
    folder_.emplace(fs::temp_directory_path());
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        absl::StrFormat("cannot copy the old version to a temporary folder: %s; set TMPDIR to a "
                        "folder that can be written to",
                        error.code().message()));
  }
  const fs::path& folder = folder_->path();
  janitor_.emplace(folder);
  std::ofstream(folder / ".gitignore") << "*\n";  // TMPDIR may lie in the work tree.
  root_ = folder / "old";
  if (work_tree_.has_relative_path()) root_ /= work_tree_.relative_path();
  fs::create_directories(root_);
  LinkSurroundings(folder / "old");
  const std::vector<Repository> repositories = ReadRepositories(work_tree_, commit_);
  for (const Repository& repository : repositories) CheckOut(repository, folder / "index");
  std::error_code is_a_file;
  fs::create_directories(Counterpart(fs::current_path()), is_a_file);
  for (const Repository& repository : repositories) LinkUntracked(repository);
}

// The root lies as deep below `top` as the work tree does below /, among links to the same
// neighbours. So a relative path that leaves the repository, such as ../deps, works in both.
void OldTree::LinkSurroundings(const fs::path& top) const {
  fs::path original = "/";
  for (const fs::path& step : work_tree_.relative_path()) {
    std::error_code error;
    for (fs::directory_iterator each(original, error); !error && each != fs::directory_iterator();
         each.increment(error)) {
      const fs::path name = each->path().filename();
      if (name == step || name == ".git") continue;
      std::error_code ignored;
      fs::create_symlink(each->path(), top / each->path().relative_path(), ignored);
    }
    original /= step;
  }
}

// Unlike `git archive`, an index of our own gives each file just as a checkout would.
void OldTree::CheckOut(const Repository& repository, const fs::path& index) const {
  const fs::path original = work_tree_ / repository.folder;
  const fs::path copy = root_ / repository.folder;
  if (!IsPresent(copy)) return;  // It is a new submodule, or outside a sparse checkout.
  if (!repository.problem.empty()) {
    Warn(Printable(repository.folder.native()) + ": " + repository.problem);
  }
  if (!repository.history) return;
  const Git git = repository.history->WithIndex(index);
  const bool is_sparse = git.Run({"config", "--bool", "core.sparseCheckout"}).output == "true\n";
  fs::remove(index);
  if (is_sparse) git.Ask({"--work-tree", copy, "read-tree", "-mu", repository.old_commit});
  fs::remove(index);
  git.Ask({"read-tree", repository.old_commit});
  std::string names;
  const auto want = [&](const std::string& name) {
    const bool is_wanted = is_sparse ? IsPresent(original / name) && !IsPresent(copy / name)
                                     : !repository.skipped.contains(name);
    if (is_wanted) names += name + '\0';
  };
  for (const auto& [name, id] : repository.old_files) want(name);
  std::ranges::for_each(repository.old_submodules, want);
  git.Ask({"checkout-index", "-z", "--stdin", "--prefix=" + (copy / "").native()}, names);

  for (const auto& [name, id] : repository.old_files) {
    std::error_code is_no_link;
    const fs::path target = fs::read_symlink(copy / name, is_no_link);
    if (!target.is_absolute() || Counterpart(target) == target) continue;
    fs::remove(copy / name);
    fs::create_symlink(Counterpart(target), copy / name);
  }
  // Whatever tells a submodule by its .git must see the same in both trees.
  if (repository.folder.empty()) return;
  if (fs::is_directory(original / ".git")) {
    fs::create_directory(copy / ".git");
  } else {
    std::ofstream(copy / ".git").flush();
  }
}

void OldTree::LinkUntracked(const Repository& repository) const {
  Untracked untracked = SortUntracked(repository, work_tree_);
  for (const std::string& name : untracked.borrowed) {
    Warn(absl::StrFormat(
        "both versions use %s, which the old one needs but git does not track; commit it or list "
        "it in .gitignore",
        Quoted((repository.folder / name).native())));
    untracked.shared.push_back(name);
  }
  for (const std::string& name : untracked.shared) {
    const fs::path link = root_ / repository.folder / name;
    // Nothing may be made through a link, which could lead into the work tree.
    if (RealPath(link.parent_path()) != link.parent_path()) continue;
    std::error_code taken;
    fs::create_directories(link.parent_path(), taken);
    if (fs::is_directory(fs::symlink_status(link, taken))) {
      fs::remove(link, taken);  // Only if empty.
    }
    Link(work_tree_ / repository.folder / name, link);
  }
}

// A workspace is installed as a link back into the work tree, and must lead into this one instead.
void OldTree::Link(const fs::path& original, const fs::path& link) const {
  const std::string name = original.filename();
  std::error_code error;
  if ((name == "node_modules" || name.starts_with('@')) && fs::is_directory(original, error) &&
      !fs::is_symlink(link, error)) {
    fs::create_directory(link, error);
    for (const fs::path& package : fs::directory_iterator(original, error)) {
      Link(package, link / package.filename());
    }
    return;
  }
  const bool leads_back = fs::is_symlink(original, error) && Has(RealPath(original));
  fs::create_symlink(leads_back ? Counterpart(RealPath(original)) : original, link, error);
}

fs::path OldTree::Counterpart(const fs::path& path) const {
  return Relocated(path, work_tree_, root_);
}

SubjectSpec OldTree::Counterpart(SubjectSpec spec) const {
  if (const Language* const language = LanguageOf(spec.name)) {
    const std::string file = spec.name.substr(0, spec.name.find(':'));
    const bool starts_outside = file.starts_with('/') || file.starts_with("..");
    if (starts_outside && !Locate(*language, spec.name).is_module) {
      spec.name.replace(0, file.size(), Counterpart(fs::path(file)));
    }
  }
  spec.copy = {work_tree_, root_};
  if (spec.python.find('/') != std::string::npos) spec.python = fs::absolute(spec.python);
  return spec;
}

bool OldTree::Has(const fs::path& file) const {
  std::error_code missing;
  return IsWithin(fs::canonical(Counterpart(file), missing), root_);
}

}  // namespace setbve::inline versions

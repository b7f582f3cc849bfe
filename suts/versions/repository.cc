#include "suts/versions/repository.h"

#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline versions {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSubmoduleMode = "160000";

// The commits that a repository records for a submodule. Either may be empty.
struct SubmoduleCommits {
  std::string old;
  std::string staged;
};
using Submodules = std::map<std::string, SubmoduleCommits>;

// Git lists a file as some words, a tab, and its name.
std::pair<std::vector<std::string_view>, std::string> WordsAndName(std::string_view entry) {
  const size_t tab = entry.find('\t');
  return {Words(entry.substr(0, tab)), std::string(entry.substr(tab + 1))};
}

void ReadOldCommit(const Git& git, Repository& repository, Submodules& submodules) {
  for (const std::string& entry : git.List({"ls-tree", "-r", "-z", repository.old_commit})) {
    const auto [words, name] = WordsAndName(entry);  // Its mode, type and id.
    if (words.at(0) == kSubmoduleMode) {
      repository.old_submodules.insert(name);
      submodules[name].old = words.at(2);
    } else {
      repository.old_files.emplace(name, words.at(2));
    }
  }
}

void ReadWorkTree(const Git& git, const fs::path& folder, Repository& repository,
                  Submodules& submodules) {
  for (const std::string& entry : git.List({"ls-files", "-z", "-t", "--stage"})) {
    const auto [words, name] = WordsAndName(entry);  // Its status, mode and id.
    if (words.at(1) == kSubmoduleMode) {
      submodules[name].staged = words.at(2);
    } else {
      repository.tracked.insert(name);
    }
    if (words.at(0) == "S" && !IsPresent(folder / name)) repository.skipped.insert(name);
  }
  for (std::string name : git.List({"ls-files", "-z", "--others", "--exclude-standard"})) {
    const bool is_repository = name.ends_with('/');
    if (is_repository) name.pop_back();
    if (is_repository && submodules.contains(name)) continue;
    // A clone that the revision does not know is a dependency, and no part of the change.
    (is_repository ? repository.ignored : repository.untracked).push_back(name);
  }
  for (std::string name :
       git.List({"ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"})) {
    if (name.ends_with('/')) name.pop_back();
    if (!submodules.contains(name)) repository.ignored.push_back(name);
  }
  std::ranges::sort(repository.ignored);
}

// Where git keeps the history of an old submodule, even after it has been moved or removed.
std::optional<fs::path> StoreOfSubmodule(const Git& parent, const std::string& commit,
                                         const std::string& path) {
  const Finished git = parent.Run({"config", "-z", "--blob", commit + ":.gitmodules",
                                   "--get-regexp", R"(^submodule\..*\.path$)"});
  for (const std::string_view entry : Split(git.output, '\0')) {
    if (!entry.ends_with(".path\n" + path)) continue;
    const size_t start = entry.find('.') + 1;
    const std::string_view name = entry.substr(start, entry.rfind(".path\n") - start);
    return fs::path(parent.Ask({"rev-parse", "--absolute-git-dir"})) / "modules" / name;
  }
  return std::nullopt;
}

class RepositoryReader {
 public:
  explicit RepositoryReader(fs::path work_tree) : work_tree_(std::move(work_tree)) {}

  // `checkout` reads the work tree's version, if there is one.
  void Read(Repository repository, const std::optional<Git>& checkout,
            std::vector<Repository>& all) const {
    Submodules submodules;
    if (repository.history) ReadOldCommit(*repository.history, repository, submodules);
    if (checkout) ReadWorkTree(*checkout, work_tree_ / repository.folder, repository, submodules);
    all.push_back(repository);
    for (const auto& [name, commits] : submodules) {
      if (!repository.skipped.contains(name)) ReadSubmodule(repository, name, commits, all);
    }
  }

 private:
  void ReadSubmodule(const Repository& parent, const std::string& name,
                     const SubmoduleCommits& commits, std::vector<Repository>& all) const {
    Repository submodule = {.folder = parent.folder / name, .old_commit = commits.old};
    const fs::path folder = work_tree_ / submodule.folder;
    std::optional<Git> checkout;
    if (IsPresent(folder / ".git")) checkout.emplace(folder, folder / ".git");
    if (!checkout && !commits.staged.empty()) {
      if (commits.staged == commits.old) return;  // Neither version has its files.
      submodule.problem =
          "the submodule has changed, but is not checked out; run `git submodule update --init "
          "--recursive`";
    } else if (!commits.old.empty()) {
      submodule.history = HistoryOf(parent, name, commits.old, checkout);
      if (!submodule.history) {
        submodule.problem = absl::StrFormat(
            "the submodule's old commit %s is not in this clone; fetch it there, or in CI fetch "
            "submodules with a depth of 0",
            commits.old);
        checkout.reset();
      }
    }
    Read(std::move(submodule), checkout, all);
  }

  std::optional<Git> HistoryOf(const Repository& parent, const std::string& name,
                               const std::string& commit,
                               const std::optional<Git>& checkout) const {
    const auto has_commit = [&](const Git& git) {
      return git.Run({"cat-file", "-e", commit + "^{tree}"}).succeeded;
    };
    if (checkout && has_commit(*checkout)) return checkout;
    if (!parent.history) return std::nullopt;
    const std::optional<fs::path> store =
        StoreOfSubmodule(*parent.history, parent.old_commit, name);
    if (!store || !has_commit(Git(work_tree_, *store))) return std::nullopt;
    return Git(work_tree_, *store);
  }

  fs::path work_tree_;
};

}  // namespace

std::vector<Repository> ReadRepositories(const fs::path& work_tree, const std::string& old_commit) {
  const Git git(work_tree);
  std::vector<Repository> all;
  RepositoryReader(work_tree).Read({.history = git, .old_commit = old_commit}, git, all);
  return all;
}

bool IsPresent(const fs::path& path) {
  std::error_code missing;
  return fs::exists(fs::symlink_status(path, missing));
}

}  // namespace setbve::inline versions

#include "suts/versions/old_tree.h"

#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/isolation/child.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

// `settings` are those of the environment, as NAME=value.
Finished RunGit(const std::vector<std::string>& arguments,
                const std::vector<std::string>& settings = {}) {
  Launch launch = {{"env", "GIT_OPTIONAL_LOCKS=0"}};
  launch.command.insert(launch.command.end(), settings.begin(), settings.end());
  // These would write to the repository, or leave files out.
  launch.command.insert(launch.command.end(),
                        {"git", "-c", "core.fsmonitor=false", "-c", "core.splitIndex=false", "-c",
                         "core.sparseCheckout=false", "-c", "core.hooksPath=/dev/null", "-c",
                         "submodule.recurse=false"});
  launch.command.insert(launch.command.end(), arguments.begin(), arguments.end());
  return RunToEnd(launch);
}

std::string OutputOf(const Finished& git) {
  if (!git.succeeded) throw UsageError("git says %s", Quoted(Trim(git.errors)));
  return git.output.substr(0, git.output.find_last_not_of('\n') + 1);
}

fs::path FindWorkTree() {
  const Finished git = RunGit({"rev-parse", "--show-toplevel"});
  if (!git.succeeded) {
    throw UsageError(
        "this folder is in no git repository (%s); run it in one, or name both versions, as in "
        "setbve diff old.py:f new.py:f",
        Printable(Trim(git.errors), 120));
  }
  return fs::canonical(OutputOf(git));
}

std::string FindCommit(const std::string& revision) {
  const Finished git =
      RunGit({"rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}"});
  if (git.succeeded) return OutputOf(git);
  if (AskGit({"rev-parse", "--is-shallow-repository"}) == "true") {
    throw UsageError(
        "this shallow clone does not have the revision %s; get it with `git fetch --unshallow`, or "
        "in CI fetch with a depth of 0",
        Quoted(revision));
  }
  throw UsageError(
      "git knows no revision %s; name a branch, a tag or a commit, and fetch it if it is only on a "
      "remote",
      Quoted(revision));
}

}  // namespace

std::string AskGit(const std::vector<std::string>& arguments) {
  return OutputOf(RunGit(arguments));
}

OldTree::OldTree(const std::string& revision, fs::path root)
    : work_tree_(FindWorkTree()), commit_(FindCommit(revision)), root_(std::move(root)) {
  if (!root_.empty()) return;
  const fs::path& folder = folder_.emplace(fs::temp_directory_path()).path();
  janitor_.emplace(folder);
  root_ = folder / "old" / work_tree_.filename();
  // Unlike `git archive`, an index of our own gives each file just as a checkout would.
  const std::vector<std::string> own_index = {"GIT_INDEX_FILE=" + (folder / "index").native()};
  OutputOf(RunGit({"-C", work_tree_, "read-tree", commit_}, own_index));
  OutputOf(RunGit({"-C", work_tree_, "checkout-index", "--all", "--prefix=" + root_.native() + "/"},
                  own_index));
  fs::create_directories(Counterpart(fs::current_path()));
  LinkUntracked();
}

// Installed dependencies, generated files and submodules are in no revision, so both versions use
// those of the work tree.
void OldTree::LinkUntracked() const {
  const std::string untracked =
      AskGit({"-C", work_tree_, "ls-files", "-z", "--others", "--directory"});
  const std::string tracked = AskGit({"-C", work_tree_, "ls-files", "-z", "--stage"});
  std::vector<std::string_view> names = Split(untracked, '\0');
  for (const std::string_view entry : Split(tracked, '\0')) {
    if (entry.starts_with("160000 ")) names.push_back(entry.substr(entry.find('\t') + 1));
  }
  for (std::string_view name : names) {
    if (name.ends_with('/')) name.remove_suffix(1);
    if (name.empty() || name.ends_with("__pycache__")) continue;
    const fs::path link = root_ / name;
    std::error_code taken;
    if (fs::is_directory(fs::symlink_status(link, taken))) {
      fs::remove(link, taken);  // Only if empty.
    }
    fs::create_directories(link.parent_path(), taken);
    Link(work_tree_ / name, link);
  }
}

// A workspace is installed as a link back into the work tree, and must lead into this one instead.
void OldTree::Link(const fs::path& original, const fs::path& link) const {
  const fs::path folder = original.parent_path().filename();
  const auto holds_packages = [](const fs::path& name) {
    return name == "node_modules" || name.native().starts_with('@');
  };
  std::error_code error;
  if (holds_packages(original.filename()) && fs::is_directory(original, error)) {
    fs::create_directory(link, error);
    for (const fs::path& package : fs::directory_iterator(original, error)) {
      Link(package, link / package.filename());
    }
    return;
  }
  const bool is_workspace = holds_packages(folder) && fs::is_symlink(original, error) &&
                            fs::exists(original, error) && Has(original);
  fs::create_symlink(is_workspace ? Counterpart(original) : original, link, error);
}

fs::path OldTree::Counterpart(const fs::path& path) const {
  const fs::path inside = fs::weakly_canonical(fs::absolute(path)).lexically_relative(work_tree_);
  return inside.empty() || *inside.begin() == ".." ? path : (root_ / inside).lexically_normal();
}

SubjectSpec OldTree::Counterpart(SubjectSpec spec) const {
  for (std::string* text : {&spec.name, &spec.cxxflags}) {
    absl::StrReplaceAll({{work_tree_.native(), root_.native()}}, text);
  }
  spec.copy = {work_tree_, root_};
  if (spec.python.find('/') != std::string::npos) spec.python = fs::absolute(spec.python);
  return spec;
}

bool OldTree::Has(const fs::path& file) const {
  std::error_code missing;
  return fs::canonical(Counterpart(file), missing).native().starts_with(root_.native());
}

}  // namespace setbve

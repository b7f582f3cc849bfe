#include "engine/scan/ignore.h"

#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/process/child.h"

namespace setbve::scan {

namespace fs = std::filesystem;

namespace {

Finished RunGitBriefly(const Launch& launch) {
  const Deadline deadline = {After(Seconds(20))};
  Finished git = RunToEnd(launch, deadline);
  if (deadline.Passed() && !git.succeeded) {
    throw UsageError("git has not answered for 20s; see whether `git status` works here");
  }
  return git;
}

}  // namespace

Ignore::Ignore(const fs::path& folder) : root_(fs::canonical(folder)) {
  const fs::path place = root_;
  try {
    const Finished top = RunGitBriefly({{"git", "-C", place, "rev-parse", "--show-toplevel"}});
    if (top.succeeded) {
      root_ = top.output.substr(0, top.output.size() - 1);
      git_ = {"git", "-C", root_};
    } else {
      const bool is_below = *place.lexically_relative(fs::current_path()).begin() != "..";
      StandAloneAt(is_below ? fs::current_path() : place);
    }
    std::set<fs::path> tracked = top.succeeded ? TrackedThoughListed() : std::set<fs::path>();
    if (place != root_ && !Among({&place, 1}).empty()) StandAloneAt(place);
    tracked_ = std::move(tracked);
  } catch (const UsageError& error) {
    Warn(std::string(".gitignore is not followed: ") + error.what());
    git_.clear();
  }
}

// Git wants a repository, so it gets an empty one.
void Ignore::StandAloneAt(const fs::path& root) {
  const fs::path empty = CachedFolder({{"HEAD", "ref: refs/heads/main\n"}});
  for (const char* part : {"objects", "refs"}) fs::create_directories(empty / part);
  root_ = root;
  git_ = {"git", "-C", root_, "--git-dir", fs::absolute(empty), "--work-tree", root_};
}

// With the folders above them. check-ignore could consult the index itself, but then searches all
// of it for each path, and fails on a path in a submodule.
std::set<fs::path> Ignore::TrackedThoughListed() const {
  Launch launch = {.command = git_};
  launch.command.insert(launch.command.end(),
                        {"ls-files", "-z", "--cached", "--ignored", "--exclude-standard"});
  const std::string answer = RunGitBriefly(launch).output;
  std::set<fs::path> tracked;
  for (const std::string_view name : Split(answer, '\0')) {
    for (fs::path path = name; !path.empty(); path = path.parent_path()) {
      tracked.insert(root_ / path);
    }
  }
  return tracked;
}

std::set<fs::path> Ignore::Among(std::span<const fs::path> paths) const {
  if (git_.empty() || paths.empty()) return {};
  std::map<std::string, fs::path, std::less<>> asked;
  std::string question;
  for (const fs::path& path : paths) {
    const fs::path folder = fs::weakly_canonical(fs::absolute(path).parent_path());
    const fs::path inside = (folder / path.filename()).lexically_relative(root_);
    if (*inside.begin() == ".." || tracked_.contains(folder / path.filename())) continue;
    // With "./" in front, git never reads a name as a pathspec such as ":(top)".
    question += asked.emplace("./" + inside.native(), path).first->first + '\0';
  }
  const FileDescriptor input = MemoryFile(question);
  Launch launch = {.command = git_, .files = {{STDIN_FILENO, input.get()}}};
  launch.command.insert(launch.command.end(), {"check-ignore", "--no-index", "-z", "--stdin"});
  const std::string answer = RunGitBriefly(launch).output;
  std::set<fs::path> ignored;
  for (const std::string_view name : Split(answer, '\0')) {
    if (const auto found = asked.find(name); found != asked.end()) ignored.insert(found->second);
  }
  return ignored;
}

}  // namespace setbve::scan

#include "suts/versions/git.h"

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline versions {
namespace {

// All of it on one line, since git's remedy comes last.
std::string ComplaintOf(const Finished& git) {
  const std::string errors(Trim(git.errors));
  return Printable(absl::StrReplaceAll(errors, {{"\n\n\t", " "}, {"\n", " "}}), 1000);
}

bool IsShallowClone() { return AskGit({"rev-parse", "--is-shallow-repository"}) == "true"; }

constexpr const char* kDeepen =
    "get it with `git fetch --unshallow`, or in CI fetch with a depth of 0";

std::optional<std::string> CommitNamed(const std::string& revision) {
  const Finished git =
      Git().Run({"rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}"});
  return git.succeeded ? std::optional(std::string(Trim(git.output))) : std::nullopt;
}

std::string RequireCommit(const std::string& revision) {
  if (const std::optional<std::string> commit = CommitNamed(revision)) return *commit;
  if (IsShallowClone()) {
    throw UsageError("this shallow clone does not have the revision %s; %s", Quoted(revision),
                     kDeepen);
  }
  throw UsageError(
      "git knows no revision %s; name a branch, a tag or a commit, and fetch it if it is only on a "
      "remote",
      Quoted(revision));
}

std::string MergeBaseWithHead(const std::string& revision) {
  const Finished git = Git().Run({"merge-base", RequireCommit(revision), RequireCommit("HEAD")});
  if (git.succeeded) return std::string(Trim(git.output));
  if (IsShallowClone()) {
    throw UsageError("this shallow clone does not have the merge base of %s and HEAD; %s",
                     Quoted(revision), kDeepen);
  }
  throw UsageError(
      "%s and HEAD have no common ancestor; leave out the dots to compare with that revision",
      Quoted(revision));
}

}  // namespace

Git::Git(const std::filesystem::path& folder) : options_{"-C", folder} {}

Git::Git(const std::filesystem::path& folder, const std::filesystem::path& git_dir)
    : environment_{"-uGIT_INDEX_FILE", "-uGIT_COMMON_DIR", "-uGIT_OBJECT_DIRECTORY"},
      options_{"-C", folder, "--git-dir", git_dir, "--work-tree", folder} {}

Git Git::WithIndex(const std::filesystem::path& index) const {
  Git git = *this;
  git.environment_.push_back("GIT_INDEX_FILE=" + index.native());
  return git;
}

Finished Git::Run(const std::vector<std::string>& arguments, std::string_view input) const {
  const FileDescriptor file = MemoryFile(input);
  Launch launch = {.command = {"env"}, .files = {{STDIN_FILENO, file.get()}}};
  std::vector<std::string>& command = launch.command;
  command.insert(command.end(), environment_.begin(), environment_.end());
  command.insert(command.end(), {"GIT_OPTIONAL_LOCKS=0", "LANGUAGE=en", "git"});
  // Each of these could write to the repository.
  for (const char* setting : {"core.fsmonitor=false", "core.splitIndex=false", "index.sparse=false",
                              "core.hooksPath=/dev/null", "submodule.recurse=false"}) {
    command.insert(command.end(), {"-c", setting});
  }
  command.insert(command.end(), options_.begin(), options_.end());
  command.insert(command.end(), arguments.begin(), arguments.end());
  return RunToEnd(launch);
}

std::string Git::Ask(const std::vector<std::string>& arguments, std::string_view input) const {
  const Finished git = Run(arguments, input);
  if (!git.succeeded) throw UsageError("git says: %s", ComplaintOf(git));
  return git.output.substr(0, git.output.find_last_not_of('\n') + 1);
}

std::vector<std::string> Git::List(const std::vector<std::string>& arguments) const {
  const std::string output = Ask(arguments);
  std::vector<std::string> items;
  for (const std::string_view item : Split(output, '\0')) {
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

std::string AskGit(const std::vector<std::string>& arguments) { return Git().Ask(arguments); }

std::filesystem::path FindWorkTree() {
  try {
    return std::filesystem::canonical(AskGit({"rev-parse", "--show-toplevel"}));
  } catch (const UsageError& error) {
    const char* const instead = "or name both versions, as in setbve diff old.py:f new.py:f";
    if (absl::StartsWith(error.what(), "git says: env: ")) {
      throw UsageError("cannot start git; install it, %s", instead);
    }
    if (!absl::StrContains(error.what(), "not a git repository")) throw;
    throw UsageError("this folder is in no git repository (%s); run it in one, %s", error.what(),
                     instead);
  }
}

std::string FindCommit(const std::string& revision) {
  const size_t dots =
      revision.rfind("...") != std::string::npos ? revision.rfind("...") : revision.rfind("..");
  if (dots == std::string::npos) return RequireCommit(revision);
  // A search of messages, as in "HEAD^{/wait...}", may hold dots of its own.
  if (const std::optional<std::string> commit = CommitNamed(revision)) return *commit;
  const bool is_merge_base = revision.compare(dots, 3, "...") == 0;
  const std::string start = dots == 0 ? "REV" : revision.substr(0, dots);
  const std::string end = revision.substr(dots + (is_merge_base ? 3 : 2));
  if (is_merge_base && dots > 0 && (end.empty() || RequireCommit(end) == RequireCommit("HEAD"))) {
    return MergeBaseWithHead(start);
  }
  throw UsageError(
      "%s is a range, but the new version is always the work tree; check that version out, and "
      "give %s, or %s for the merge base",
      Quoted(revision), Quoted(start), Quoted(start + "..."));
}

}  // namespace setbve::inline versions

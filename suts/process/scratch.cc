#include "suts/process/scratch.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <csignal>
#include <fstream>

#include "suts/process/child.h"

namespace setbve::inline process {
namespace {

namespace fs = std::filesystem;

// A folder comes before what it holds. It is unlocked, in case the subject has locked it.
std::vector<fs::path> EntriesBelow(const fs::path& root) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::recursive_directory_iterator next(root, error); !error && next != end(next);
       next.increment(error)) {
    std::error_code gone;
    if (const fs::file_status status = next->symlink_status(gone);
        fs::is_directory(status) &&
        (status.permissions() & fs::perms::owner_all) != fs::perms::owner_all) {
      fs::permissions(*next, fs::perms::owner_all, fs::perm_options::add, gone);
    }
    entries.push_back(*next);
  }
  return entries;
}

fs::file_type TypeAt(const fs::path& path) {
  std::error_code gone;
  return fs::symlink_status(path, gone).type();
}

std::string BytesAt(const fs::path& path) {
  if (TypeAt(path) != fs::file_type::regular) return "";
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator(file), {}};
}

}  // namespace

Scratch::Scratch(const fs::path& parent) {
  std::string name = fs::canonical(parent) / "setbve-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(),
                            "no scratch folder in " + parent.native());
  }
  path_ = name;
}

Scratch::~Scratch() {
  remembered_.clear();
  Restore();
  rmdir(path_.c_str());
}

bool Scratch::IsOverfull() const {
  const std::vector<fs::path> entries = EntriesBelow(path_);
  uint64_t bytes = 0;
  for (const fs::path& entry : entries) {
    std::error_code gone;
    const uint64_t size = TypeAt(entry) == fs::file_type::regular ? fs::file_size(entry, gone) : 0;
    bytes += gone ? 0 : size;
  }
  return entries.size() > kMostEntries || bytes > kMostBytes;
}

void Scratch::Remember() {
  for (const fs::path& entry : EntriesBelow(path_)) {
    remembered_[entry] = {TypeAt(entry), BytesAt(entry)};
  }
}

void Scratch::Restore() const {
  std::error_code ignored;
  for (const fs::path& entry : EntriesBelow(path_)) {
    const auto known = remembered_.find(entry);
    if (known == remembered_.end() || known->second.type != TypeAt(entry)) {
      fs::remove_all(entry, ignored);
    }
  }
  for (const auto& [path, entry] : remembered_) {
    if (entry.type == fs::file_type::directory) fs::create_directory(path, ignored);
    if (entry.type == fs::file_type::regular &&
        (TypeAt(path) != entry.type || BytesAt(path) != entry.content)) {
      std::ofstream(path, std::ios::binary) << entry.content;
    }
  }
}

// It is no Child, since those die with this process.
Janitor::Janitor(const fs::path& folder) {
  auto [theirs, ours] = Pipe();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, theirs.get(), STDIN_FILENO);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY, 0);
  }
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  const std::array<const char*, 5> command = {
      "sh", "-c", R"(trap '' HUP INT TERM; read -r _; chmod -R u+rwx "$0"; rm -rf "$0")",
      folder.c_str(), nullptr};
  if (posix_spawn(&pid_, "/bin/sh", &actions, &attributes, const_cast<char**>(command.data()),
                  environ) != 0) {
    pid_ = 0;
  }
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  lifeline_ = std::move(ours);
}

Janitor::~Janitor() {
  if (pid_ == 0) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace setbve::inline process

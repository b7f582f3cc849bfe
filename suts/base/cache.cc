#include "suts/base/cache.h"

#include <sys/statvfs.h>

#include <fstream>

#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"

namespace setbve::inline base {
namespace {

namespace fs = std::filesystem;

// Code is loaded from here, so without a home it is a fresh private folder, and no shared name.
class Folder {
 public:
  Folder() {
    for (const auto& [variable, below] :
         {std::pair("XDG_CACHE_HOME", "setbve"), std::pair("HOME", ".cache/setbve")}) {
      const char* const base = std::getenv(variable);
      if (base == nullptr || *base != '/') continue;
      path_ = fs::path(base) / below;
      std::error_code unusable;
      fs::create_directories(path_, unusable);
      if (!unusable && access(path_.c_str(), W_OK | X_OK) == 0) return;
    }
    std::string name = TemporaryFolder() / "setbve-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw UsageError("no folder for a cache: %s; set XDG_CACHE_HOME", ErrnoText());
    }
    path_ = name;
    temporary_ = true;
  }

  ~Folder() {
    std::error_code ignored;
    if (temporary_) fs::remove_all(path_, ignored);
  }

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
  bool temporary_ = false;
};

}  // namespace

fs::path TemporaryFolder() {
  const char* const chosen = std::getenv("TMPDIR");
  std::error_code error;
  fs::path folder = fs::temp_directory_path(error);
  // As for other programs, an empty variable is one that is not set.
  if (error) folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string trial = folder / "setbve-XXXXXX";
  if (mkdtemp(trial.data()) == nullptr) {
    const std::string cause = ErrnoText();
    throw std::runtime_error(
        absl::StrFormat("cannot use the temporary folder %s: %s; set TMPDIR to a writable folder",
                        Quoted(folder.native()), cause));
  }
  rmdir(trial.c_str());
  return folder;
}

void RequireWritableCache() {
  const Draft trial(CachePath("", ""));
  WriteAtomically(trial.name(), "trial");
}

void RequireCacheForLibraries() {
  const fs::path folder = CachePath("", "").parent_path();
  if (struct statvfs disk = {};
      statvfs(folder.c_str(), &disk) == 0 && (disk.f_flag & ST_NOEXEC) != 0) {
    throw UsageError(
        "compiled code cannot be loaded from the cache %s, which is mounted noexec; set "
        "XDG_CACHE_HOME to a folder on another disk",
        Quoted(folder.native()));
  }
}

fs::path CachePath(std::string_view key, std::string_view extension) {
  static const Folder folder;
  return folder.path() / absl::StrFormat("%016x%s", HashText(key), extension);
}

void WriteAtomically(const fs::path& path, std::string_view content) {
  const Draft draft(path);
  try {
    if (!(std::ofstream(draft.name(), std::ios::binary) << content << std::flush)) {
      throw std::system_error(errno, std::generic_category());
    }
    draft.Replace();
  } catch (const std::system_error& error) {
    const bool is_full = error.code().value() == ENOSPC || error.code().value() == EDQUOT;
    throw UsageError("cannot write in the cache %s: %s; %sset XDG_CACHE_HOME to a writable folder",
                     Quoted(path.parent_path().native()), error.code().message(),
                     is_full ? "make room, or " : "");
  }
}

std::string Cached(std::string_view content, std::string_view extension) {
  const fs::path path = CachePath(content, extension);
  if (!fs::exists(path)) WriteAtomically(path, content);
  return path;
}

fs::path CachedFolder(const std::map<std::string_view, std::string_view>& files) {
  std::string key;
  for (const auto& [name, content] : files) key.append(name).append(content);
  fs::path folder = CachePath(key, "");
  std::error_code reported_below;
  fs::create_directory(folder, reported_below);
  for (const auto& [name, content] : files) {
    if (!fs::exists(folder / name)) WriteAtomically(folder / name, content);
  }
  return folder;
}

}  // namespace setbve::inline base

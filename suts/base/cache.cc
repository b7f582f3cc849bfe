#include "suts/base/cache.h"

#include <fstream>

#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"

namespace setbve {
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
      if (access(path_.c_str(), W_OK | X_OK) == 0) return;
    }
    std::string name = fs::temp_directory_path() / "setbve-XXXXXX";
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

fs::path CachePath(std::string_view key, std::string_view extension) {
  static const Folder folder;
  return folder.path() / absl::StrFormat("%016x%s", HashText(key), extension);
}

void WriteAtomically(const fs::path& path, std::string_view content) {
  const Draft draft(path);
  if (!(std::ofstream(draft.name(), std::ios::binary) << content << std::flush)) {
    throw UsageError("cannot write %s: %s; make room, or set XDG_CACHE_HOME", Quoted(path.native()),
                     ErrnoText());
  }
  draft.Replace();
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

}  // namespace setbve

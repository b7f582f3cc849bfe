#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "suts/base/file.h"

namespace setbve::inline process {

// A new private folder in `parent`, which is removed with this object.
class Scratch {
 public:
  static constexpr uint64_t kMostBytes = 64 << 20;
  static constexpr size_t kMostEntries = 4096;

  explicit Scratch(const std::filesystem::path& parent);
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  const std::filesystem::path& path() const { return path_; }

  bool IsOverfull() const;

  // Restore puts back what the folder held at Remember: a module may need what it made on loading.
  void Remember();
  void Restore() const;

 private:
  struct Entry {
    std::filesystem::file_type type;
    std::string content;
  };

  std::filesystem::path path_;
  std::map<std::filesystem::path, Entry> remembered_;
};

// A process that removes a folder if this one is killed while the object lives.
class Janitor {
 public:
  explicit Janitor(const std::filesystem::path& folder);
  Janitor(const Janitor&) = delete;
  Janitor& operator=(const Janitor&) = delete;
  ~Janitor();

 private:
  pid_t pid_ = 0;
  FileDescriptor lifeline_;
};

}  // namespace setbve::inline process

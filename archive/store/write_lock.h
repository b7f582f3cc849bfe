#pragma once

#include <string>

#include "suts/base/file.h"

namespace setbve::inline store {

// The right to write a run file, which one process holds at a time. It stays with the file,
// whatever becomes of the file's name.
class WriteLock {
 public:
  // Throws UsageError.
  explicit WriteLock(const std::string& path);

  // Notes that SQLite's log beside the file is this writer's.
  void ClaimLog();

  // Whether `path` leads to the locked file.
  bool IsAt(const std::string& path) const;
  // Whether the file and its log are both still where SQLite opened them.
  bool IsInPlace() const;
  // Whether the file still has a name, and nothing has been copied over it since the last look.
  bool IsIntact();

  // Removes the log and its index, unless those names are now another run's.
  void RemoveLog() const;

 private:
  // Closing any descriptor of a file drops SQLite's locks on it, so this outlives the database.
  FileDescriptor file_;
  FileDescriptor log_;
  std::string target_;  // The file's path, past any links.
  off_t size_ = 0;
};

// Removes SQLite's log of the database at `target`, and the log's index.
void RemoveLogOf(const std::string& target);

}  // namespace setbve::inline store

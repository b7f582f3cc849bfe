// Making a run file, and adding checkpoints to it.
#pragma once

#include "archive/store/run_file.h"
#include "archive/store/write_lock.h"

namespace setbve::inline store {

// Makes a file that holds `info` and `archive`. It appears whole or not at all. Unless `replace`,
// an existing file stays, and the result is false.
bool CreateRunFile(const std::string& path, const RunInfo& info, const Archive& archive,
                   bool replace);

// If its file is removed, moved or replaced, a writer warns and saves everything in a new one.
class RunWriter {
 public:
  // `archive` holds just what the file does. Throws UsageError.
  RunWriter(const std::string& path, WriteLock lock, Archive& archive);

  // Writes what has changed, in one transaction, while other threads go on. If it throws, the
  // last checkpoint stands, and the next call writes these changes too. With `compact`, a log
  // that holds too many beaten records is rewritten.
  void Save(const RunInfo& info, bool compact, size_t threads = 1);

  // Leaves one whole file, or warns that SQLite's log must stay with it. Without this last call,
  // the file is left as after a kill.
  void Close(const RunInfo& info);

  const std::string& path() const { return path_; }

 private:
  void Attach(const std::string& path, WriteLock lock);
  void Detach();
  void KeepAttached(const RunInfo& info);
  void SaveAnew(const RunInfo& info);

  std::string path_;
  std::string absolute_path_;  // A subject that runs in process may change the working folder.
  std::optional<WriteLock> lock_;
  std::optional<SQLite::Database> database_;  // Empty from a file's loss until there is a new one.
  Archive& archive_;
  Epoch saved_;
};

}  // namespace setbve::inline store

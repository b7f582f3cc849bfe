// A run file is a SQLite database with a log of blocks. Because an archive only rises, reading
// one is merging its blocks, in any order. The format is in docs/run-file.md.
//
// Opening and reading throw UsageError for a file that is missing, foreign, damaged, newer or
// being written, and leave it untouched.
#pragma once

#include <optional>

#include "archive/archive.h"
#include "archive/run_info.h"
#include "archive/store/sqlite.h"
#include "suts/base/file.h"

namespace setbve {

inline constexpr int kFormatVersion = 1;

bool LooksLikeRunFile(const std::string& path);

// Sees one checkpoint throughout, even while the run goes on.
class RunReader {
 public:
  explicit RunReader(std::string path);

  const RunInfo& info() const { return info_; }

  // Shows every stored record. One that a later record has beaten may be among them.
  void ForEach(Source source, RecordVisitor visit) const;

  void MergeInto(Archive& archive, std::span<const Source> sources = kSources) const;

 private:
  std::string path_;
  std::optional<sqlite::Database> database_;
  RunInfo info_;
};

struct LoadedRun {
  RunInfo info;
  std::unique_ptr<Archive> archive;
};

// Reads these grids and lets go of the file, so that a slow consumer does not hold up its writer.
LoadedRun LoadRun(const std::string& path, std::span<const Source> sources = kSources);

// The right to write a run file, which one process holds at a time.
class WriteLock {
 public:
  explicit WriteLock(const std::string& path);

 private:
  // Closing any descriptor of a file drops SQLite's locks on it, so this outlives the database.
  FileDescriptor file_;
};

// Makes a file that holds `info` and `archive`. It appears whole or not at all. Unless `replace`,
// an existing file stays, and the result is false.
bool CreateRunFile(const std::string& path, const RunInfo& info, const Archive& archive,
                   bool replace);

class RunWriter {
 public:
  // `archive` holds just what the file does.
  RunWriter(const std::string& path, WriteLock lock, Archive& archive);
  RunWriter(const RunWriter&) = delete;
  RunWriter& operator=(const RunWriter&) = delete;
  ~RunWriter();

  // Writes what has changed, in one transaction, while other threads go on. If it throws, the
  // last checkpoint stands, and the next call writes these changes too. With `compact`, a log
  // that holds too many beaten records is rewritten.
  void Save(const RunInfo& info, bool compact, size_t threads = 1);

 private:
  WriteLock lock_;
  std::optional<sqlite::Database> database_;
  Archive& archive_;
  Epoch saved_;
};

}  // namespace setbve

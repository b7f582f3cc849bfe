// A run file is a SQLite database with a log of blocks. Because an archive only rises, reading
// one is merging its blocks, in any order. The format is in docs/run-file.md.
//
// Opening and reading throw UsageError for a file that is missing, foreign, damaged or newer,
// and leave it untouched.
#pragma once

#include <optional>

#include "archive/archive.h"
#include "archive/run_info.h"
#include "archive/store/sqlite.h"
#include "suts/base/error.h"
#include "suts/base/file.h"

namespace setbve::inline store {

inline constexpr int kFormatVersion = 2;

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
  void Open();
  void ReadInfo();
  void BlamingFile(absl::FunctionRef<void()> read) const;

  std::string path_;
  std::optional<SQLite::Database> database_;
  RunInfo info_;
};

struct LoadedRun {
  RunInfo info;
  std::unique_ptr<Archive> archive;
};

// Reads these grids and lets go of the file, so that a slow consumer does not hold up its writer.
LoadedRun LoadRun(const std::string& path, std::span<const Source> sources = kSources);

// Names the cause of `error` and its mend.
UsageError Unusable(const std::string& path, const SQLite::Exception& error,
                    const std::optional<SQLite::Database>& database);

}  // namespace setbve::inline store

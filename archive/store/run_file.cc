#include "archive/store/run_file.h"

#include <fcntl.h>

#include <filesystem>

#include "archive/store/block.h"
#include "archive/store/header.h"
#include "archive/store/info_json.h"

namespace setbve::inline store {
namespace {

namespace fs = std::filesystem;

FileHeader ReadHeader(const std::string& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (const std::optional<FileHeader> header = FileHeader::Of(file)) return *header;
  throw UsageError("cannot read %s: %s; give a file that `setbve run` wrote", Quoted(path),
                   ErrnoText());
}

bool HasLog(const std::string& path) {
  const std::string log = fs::canonical(path) += "-wal";
  if (access(log.c_str(), R_OK) == 0) return true;
  if (errno == ENOENT) return false;
  const std::string cause = ErrnoText();
  throw UsageError("cannot read %s: %s; it is part of the run, so make it readable", Quoted(log),
                   cause);
}

// Looks before SQLite does, because SQLite may write even to a file that it only reads.
void CheckHeader(const std::string& path) {
  const FileHeader header = ReadHeader(path);
  if (!header.IsRunFile()) {
    throw UsageError("%s is not a setbve run file; give a file that `setbve run` wrote",
                     Quoted(path));
  }
  if (header.FormatVersion() > kFormatVersion) {
    throw UsageError("%s has format version %d, and this setbve reads up to %d; use a newer setbve",
                     Quoted(path), header.FormatVersion(), kFormatVersion);
  }
  // While there is a write-ahead log, the header may be ahead of the file.
  if (!HasLog(path) && fs::file_size(path) < header.FileSize()) {
    throw DamagedData(header.KeepsLog() ? "it is truncated, or its -wal file is missing"
                                        : "it is truncated");
  }
}

// Whether SQLite failed to make the log or its index, as in a read-only folder or on a full disk.
bool WantsSideFiles(const SQLite::Exception& error) {
  return error.getErrorCode() == SQLITE_CANTOPEN || error.getErrorCode() == SQLITE_READONLY ||
         error.getExtendedErrorCode() == SQLITE_IOERR_SHMOPEN ||
         error.getExtendedErrorCode() == SQLITE_IOERR_SHMSIZE;
}

std::string_view BytesOf(const SQLite::Column& column) {
  // The pointer first: asking for it may convert the value, and so change its size.
  const auto* data = static_cast<const char*>(column.getBlob());
  return {data, static_cast<size_t>(column.getBytes())};
}

}  // namespace

bool LooksLikeRunFile(const std::string& path) { return ReadHeader(path).IsDatabase(); }

RunReader::RunReader(std::string path) : path_(std::move(path)) {
  BlamingFile([&] {
    CheckHeader(path_);
    Open();
    if (info_.legs.empty()) throw DamagedData("it records no run");
  });
}

void RunReader::Open() {
  try {
    database_ = OpenDatabase(path_, SQLITE_OPEN_READONLY);
    ReadInfo();
  } catch (const SQLite::Exception& error) {
    if (!WantsSideFiles(error)) throw;
    // A writer would have made them, so none is at work, and locks are not needed. In exclusive
    // mode, SQLite keeps the log's index in memory.
    database_.reset();
    database_ =
        OpenDatabase(path_, SQLITE_OPEN_READONLY, HasLog(path_) ? "vfs=unix-none" : "immutable=1");
    LeaveLogOnClose(*database_);
    database_->exec("PRAGMA locking_mode = EXCLUSIVE");
    ReadInfo();
  }
}

void RunReader::ReadInfo() {
  database_->exec("BEGIN");
  SQLite::Statement select(*database_, "SELECT json FROM info");
  info_ = DecodeInfo(select.executeStep() ? BytesOf(select.getColumn(0)) : "");
}

void RunReader::BlamingFile(absl::FunctionRef<void()> read) const {
  try {
    read();
  } catch (const DamagedData& error) {
    throw UsageError("%s is damaged: %s; use a whole copy", Quoted(path_), error.what());
  } catch (const SQLite::Exception& error) {
    throw Unusable(path_, error, database_);
  }
}

void RunReader::ForEach(Source source, RecordVisitor visit) const {
  BlamingFile([&] {
    // Newest first, so that a merge turns beaten records away without storing them.
    SQLite::Statement select(*database_,
                             "SELECT data FROM blocks WHERE source = ? ORDER BY id DESC");
    select.bind(1, static_cast<int>(source));
    while (select.executeStep()) {
      Unpack(BytesOf(select.getColumn(0)), info_.identity.signature, visit);
    }
  });
}

void RunReader::MergeInto(Archive& archive, std::span<const Source> sources) const {
  for (const Source source : sources) {
    ForEach(source, [&](const Record& record) {
      if (archive[source].Merge(record) == Admission::kNoRoom) {
        throw UsageError("%s does not fit in memory; raise --max-memory", Quoted(path_));
      }
    });
  }
}

LoadedRun LoadRun(const std::string& path, std::span<const Source> sources) {
  const RunReader reader(path);
  LoadedRun run = {reader.info(),
                   std::make_unique<Archive>(reader.info().identity.signature.size())};
  reader.MergeInto(*run.archive, sources);
  return run;
}

UsageError Unusable(const std::string& path, const SQLite::Exception& error,
                    const std::optional<SQLite::Database>& database) {
  if (error.getErrorCode() == SQLITE_BUSY) {
    return UsageError("cannot use %s: another program has locked it; close that, and try again",
                      Quoted(path));
  }
  return UsageError("cannot use %s: %s; check the file and its folder", Quoted(path),
                    Explain(error, database));
}

}  // namespace setbve::inline store

#include "archive/store/run_file.h"

#include <fcntl.h>
#include <sys/file.h>

#include <filesystem>

#include "archive/store/block.h"
#include "archive/store/info_json.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

constexpr int kApplicationId = 0x53425645;  // "SBVE"
constexpr std::string_view kSqliteMagic = "SQLite format 3";

constexpr std::string_view kSchema = R"(
    CREATE TABLE info (id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, source INTEGER NOT NULL,
                         records INTEGER NOT NULL, data BLOB NOT NULL);)";

std::string ReadHeader(const std::string& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  std::string header(100, '\0');
  if (!file || pread(file.get(), header.data(), header.size(), 0) < 0) {
    throw UsageError("cannot read %s: %s; give a file that `setbve run` wrote", Quoted(path),
                     ErrnoText());
  }
  return header;
}

// Looks before SQLite does, because SQLite may write even to a file that it only reads.
void CheckHeader(const std::string& path) {
  const std::string header = ReadHeader(path);
  const auto field = [&](size_t offset, size_t bytes) {
    uint64_t value = 0;
    for (const char byte : header.substr(offset, bytes)) {
      value = value << 8 | static_cast<uint8_t>(byte);
    }
    return value;
  };
  if (!header.starts_with(kSqliteMagic) || field(68, 4) != kApplicationId) {
    throw UsageError("%s is not a setbve run file; give a file that `setbve run` wrote",
                     Quoted(path));
  }
  if (field(60, 4) > kFormatVersion) {
    throw UsageError("%s has format version %d, and this setbve reads up to %d; use a newer setbve",
                     Quoted(path), field(60, 4), kFormatVersion);
  }
  // While there is a write-ahead log, the header may be ahead of the file.
  const bool logged = fs::exists(fs::canonical(path) += "-wal");
  if (!logged && fs::file_size(path) < field(16, 2) * field(28, 4)) {
    throw DamagedData("it is truncated");
  }
}

template <typename Read>
void BlamingFile(const std::string& path, Read read) {
  try {
    read();
  } catch (const DamagedData& error) {
    throw UsageError("%s is damaged: %s; use a whole copy", Quoted(path), error.what());
  } catch (const sqlite::Error& error) {
    throw UsageError("cannot use %s: %s; check the file and its folder", Quoted(path),
                     error.what());
  }
}

void WriteInfo(sqlite::Database& database, const RunInfo& info) {
  const std::string json = EncodeInfo(info);
  database.Prepare("REPLACE INTO info VALUES (1, ?)").With(json).Step();
}

void WriteBlocks(sqlite::Database& database, const Archive& archive, Source source, Epoch since,
                 size_t threads = 1) {
  sqlite::Statement insert = database.Prepare("INSERT INTO blocks VALUES (NULL, ?, ?, ?)");
  const auto store = [&](const Block& block) {
    insert
        .With(static_cast<int64_t>(source), static_cast<int64_t>(block.records),
              sqlite::Blob{block.bytes})
        .Step();
  };
  PackChanges(archive[source], since, store, threads);
}

bool IsLogging(const sqlite::Database& database) {
  sqlite::Statement mode = database.Prepare("PRAGMA journal_mode");
  return mode.Step() && mode.Bytes(0) == "wal";
}

bool IsBloated(const sqlite::Database& database, const Archive& archive, Source source) {
  sqlite::Statement count = database.Prepare("SELECT sum(records) FROM blocks WHERE source = ?");
  count.With(static_cast<int64_t>(source)).Step();
  return static_cast<size_t>(count.Integer(0)) > archive[source].size() * 3 / 2;
}

}  // namespace

bool LooksLikeRunFile(const std::string& path) {
  return ReadHeader(path).starts_with(kSqliteMagic);
}

RunReader::RunReader(std::string path) : path_(std::move(path)) {
  BlamingFile(path_, [&] {
    CheckHeader(path_);
    database_.emplace(path_, SQLITE_OPEN_READONLY).Execute("BEGIN");
    sqlite::Statement select = database_->Prepare("SELECT json FROM info");
    info_ = DecodeInfo(select.Step() ? select.Bytes(0) : "");
    if (info_.legs.empty()) throw DamagedData("it records no run");
  });
}

void RunReader::ForEach(Source source, RecordVisitor visit) const {
  BlamingFile(path_, [&] {
    // Newest first, so that a merge turns beaten records away without storing them.
    sqlite::Statement select =
        database_->Prepare("SELECT data FROM blocks WHERE source = ? ORDER BY id DESC");
    select.With(static_cast<int64_t>(source));
    while (select.Step()) Unpack(select.Bytes(0), info_.identity.signature, visit);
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

WriteLock::WriteLock(const std::string& path) : file_(open(path.c_str(), O_RDWR | O_CLOEXEC)) {
  if (!file_) {
    throw UsageError("cannot write %s: %s; choose another path", Quoted(path), ErrnoText());
  }
  // A byte far past those that SQLite locks. A lock on the whole file would shut it out on NFS.
  struct flock range = {
      .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = 1L << 62, .l_len = 1, .l_pid = 0};
  if (fcntl(file_.get(), F_OFD_SETLK, &range) != 0 && (errno == EAGAIN || errno == EACCES)) {
    throw UsageError("another run is writing %s; stop it, or choose another path", Quoted(path));
  }
}

bool CreateRunFile(const std::string& path, const RunInfo& info, const Archive& archive,
                   bool replace) {
  const std::string target = WritableTarget(path);
  std::optional<WriteLock> old_file;
  if (fs::exists(target)) {
    if (!replace) return false;
    old_file.emplace(target);
  }
  const Draft draft(target);
  {
    sqlite::Database database(draft.name(), SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    database.Execute(
        absl::StrFormat("PRAGMA journal_mode = OFF; BEGIN; PRAGMA application_id = %d; PRAGMA "
                        "user_version = %d; %s",
                        kApplicationId, kFormatVersion, kSchema));
    WriteInfo(database, info);
    for (const Source source : kSources) WriteBlocks(database, archive, source, 0);
    database.Execute("COMMIT");
  }
  if (!replace && fs::exists(target)) return false;
  // SQLite would play the log of a killed run into the new file.
  for (const char* suffix : {"-wal", "-shm"}) fs::remove(target + suffix);
  if (!replace) return draft.PublishIfAbsent();
  draft.Replace();
  return true;
}

RunWriter::RunWriter(const std::string& path, WriteLock lock, Archive& archive)
    : lock_(std::move(lock)), archive_(archive), saved_(archive.NextEpoch()) {
  BlamingFile(path, [&] {
    // Switching modes rewrites only the first page. With no journal file for that, a kill leaves
    // nothing that a read-only reader would have to roll back.
    database_.emplace(path, SQLITE_OPEN_READWRITE);
    if (!IsLogging(*database_)) {
      database_->Execute("PRAGMA journal_mode = OFF; PRAGMA journal_mode = WAL");
    }
    // SQLite reports no error when it keeps the old mode, and that one is not safe from a kill.
    if (!IsLogging(*database_)) {
      throw UsageError("SQLite cannot keep a write-ahead log for %s; choose a local disk",
                       Quoted(path));
    }
    database_->Execute(
        "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 0; PRAGMA secure_delete = OFF");
  });
}

RunWriter::~RunWriter() {
  // Folds the log back in, which leaves one file that opens even in a read-only folder. It fails
  // while a reader is there; the file is then sound with its log beside it.
  for (int attempt = 0; attempt < 100; ++attempt) {
    if (database_->TryExecute("PRAGMA journal_mode = OFF") || !database_->IsBusy()) return;
    sqlite3_sleep(50);
  }
}

void RunWriter::Save(const RunInfo& info, bool compact, size_t threads) {
  const Epoch next = archive_.NextEpoch();
  try {
    database_->Execute("BEGIN IMMEDIATE");
    WriteInfo(*database_, info);
    for (const Source source : kSources) {
      const bool rewrite = compact && IsBloated(*database_, archive_, source);
      if (rewrite) {
        database_->Prepare("DELETE FROM blocks WHERE source = ?")
            .With(static_cast<int64_t>(source))
            .Step();
      }
      WriteBlocks(*database_, archive_, source, rewrite ? 0 : saved_, threads);
    }
    database_->Execute("COMMIT");
  } catch (...) {
    database_->TryExecute("ROLLBACK");  // After a full disk, SQLite may have done so itself.
    throw;
  }
  saved_ = next;
}

}  // namespace setbve

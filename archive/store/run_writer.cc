#include "archive/store/run_writer.h"

#include <filesystem>
#include <thread>

#include "archive/store/block.h"
#include "archive/store/header.h"
#include "archive/store/info_json.h"
#include "suts/base/console.h"

namespace setbve::inline store {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSchema = R"(
    CREATE TABLE info (id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, source INTEGER NOT NULL,
                         records INTEGER NOT NULL, data BLOB NOT NULL);)";

void WriteInfo(SQLite::Database& database, const RunInfo& info) {
  SQLite::Statement replace(database, "REPLACE INTO info VALUES (1, ?)");
  replace.bind(1, EncodeInfo(info));
  replace.exec();
}

void WriteBlocks(SQLite::Database& database, const Archive& archive, Source source, Epoch since,
                 size_t threads = 1) {
  SQLite::Statement insert(database, "INSERT INTO blocks VALUES (NULL, ?, ?, ?)");
  insert.bind(1, static_cast<int>(source));
  const auto store = [&](const Block& block) {
    insert.bind(2, static_cast<int64_t>(block.records));
    insert.bindNoCopy(3, block.bytes.data(), static_cast<int>(block.bytes.size()));
    insert.exec();
    insert.reset();
  };
  PackChanges(archive[source], since, store, threads);
}

// Removes a source's blocks if they hold too many beaten records, and says whether it did.
bool DropIfBloated(SQLite::Database& database, const Archive& archive, Source source) {
  const std::string blocks = absl::StrFormat("blocks WHERE source = %d", static_cast<int>(source));
  const int64_t stored = database.execAndGet("SELECT sum(records) FROM " + blocks).getInt64();
  if (std::cmp_less_equal(stored, archive[source].size() * 3 / 2)) return false;
  database.exec("DELETE FROM " + blocks);
  return true;
}

bool IsLogging(SQLite::Database& database) {
  return database.execAndGet("PRAGMA journal_mode").getString() == "wal";
}

// Copies the log into the file, and says whether readers let all of it through.
bool FoldLog(SQLite::Database& database) {
  SQLite::Statement fold(database, "PRAGMA wal_checkpoint(TRUNCATE)");
  fold.executeStep();
  const int logged = fold.getColumn(1).getInt();
  return logged >= 0 && fold.getColumn(2).getInt() == logged;
}

// The first that can be written of `path`, its name in the working folder, and its name among
// the temporary files.
fs::path WritablePlace(const fs::path& path) {
  for (const fs::path& place : {path, path.filename()}) {
    std::error_code no_folder;
    const fs::path folder = fs::absolute(place, no_folder).parent_path();
    if (access(folder.c_str(), W_OK | X_OK) == 0) return place;
  }
  return fs::temp_directory_path() / path.filename();
}

fs::path Numbered(fs::path path, int number) {
  return path.replace_filename(
      absl::StrFormat("%s-%d%s", path.stem().string(), number, path.extension().string()));
}

}  // namespace

bool CreateRunFile(const std::string& path, const RunInfo& info, const Archive& archive,
                   bool replace) {
  const std::string target = WritableTarget(path);
  std::optional<WriteLock> old_file;
  if (fs::exists(target)) {
    if (!replace) return false;
    old_file.emplace(target);
  }
  const Draft draft(target);
  std::optional<SQLite::Database> database;
  try {
    database = OpenDatabase(draft.name(), SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    database->exec(
        absl::StrFormat("PRAGMA journal_mode = OFF; BEGIN; PRAGMA application_id = %d; PRAGMA "
                        "user_version = %d; %s",
                        kApplicationId, kFormatVersion, kSchema));
    WriteInfo(*database, info);
    for (const Source source : kSources) WriteBlocks(*database, archive, source, 0);
    database->exec("COMMIT");
  } catch (const SQLite::Exception& error) {
    throw std::runtime_error("cannot write " + Quoted(path) + ": " + Explain(error, database));
  }
  database.reset();
  if (!replace && fs::exists(target)) return false;
  RemoveLogOf(target);  // SQLite would play the log of a killed run into the new file.
  if (!replace) return draft.PublishIfAbsent();
  draft.Replace();
  return true;
}

RunWriter::RunWriter(const std::string& path, WriteLock lock, Archive& archive)
    : archive_(archive), saved_(archive.NextEpoch()) {
  Attach(path, std::move(lock));
}

void RunWriter::Attach(const std::string& path, WriteLock lock) {
  path_ = path;
  absolute_path_ = fs::absolute(path);
  lock_ = std::move(lock);
  std::optional<SQLite::Database> database;
  try {
    database = OpenDatabase(path, SQLITE_OPEN_READWRITE);
    // Switching modes rewrites only the first page. With no journal file for that, a kill leaves
    // nothing that a read-only reader would have to roll back.
    if (!IsLogging(*database)) {
      database->exec("PRAGMA journal_mode = OFF; PRAGMA journal_mode = WAL");
    }
    // SQLite reports no error when it keeps the old mode, and that one is not safe from a kill.
    if (!IsLogging(*database)) {
      throw UsageError("SQLite cannot keep a write-ahead log for %s; choose a local disk",
                       Quoted(path));
    }
    // Each save is folded in at once, so the file seldom depends on its log. Reading opens the log.
    database->exec(
        "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 0; PRAGMA secure_delete = OFF; "
        "PRAGMA wal_autocheckpoint = 1; SELECT id FROM info");
  } catch (const SQLite::Exception& error) {
    throw Unusable(path, error, database);
  }
  // SQLite removes a log by its name, which by then may be another run's.
  LeaveLogOnClose(*database);
  lock_->ClaimLog();
  database_ = std::move(database);
}

void RunWriter::Detach() {
  const bool intact = lock_->IsIntact();
  // A file that was only moved keeps what was saved in it.
  if (intact) database_->tryExec("PRAGMA wal_checkpoint");
  database_.reset();
  lock_->RemoveLog();
  if (!intact) lock_.reset();
}

void RunWriter::KeepAttached(const RunInfo& info) {
  if (database_ && lock_->IsAt(absolute_path_) && lock_->IsInPlace() && lock_->IsIntact()) return;
  const std::string lost =
      Quoted(path_) + " or its -wal file was removed, moved or replaced during the run";
  try {
    if (database_) Detach();
    SaveAnew(info);
  } catch (const std::exception& error) {
    throw std::runtime_error(lost + ", and a new file failed: " + error.what());
  }
  Warn(lost + "; everything is saved again in " + Quoted(path_));
}

void RunWriter::SaveAnew(const RunInfo& info) {
  const Epoch next = archive_.NextEpoch();
  std::error_code no_folder;
  const bool same_folder = fs::absolute(path_, no_folder) == absolute_path_;
  const fs::path first = WritablePlace(same_folder ? path_ : absolute_path_);
  const bool ours = lock_ && lock_->IsAt(first);
  lock_.reset();
  fs::path name = first;
  const auto taken = [&] { return !ours && fs::exists(fs::symlink_status(name)); };
  for (int number = 2; taken() || !CreateRunFile(name, info, archive_, ours); ++number) {
    name = Numbered(first, number);
  }
  Attach(name, WriteLock(name));
  saved_ = next;
}

void RunWriter::Save(const RunInfo& info, bool compact, size_t threads) {
  KeepAttached(info);
  const Epoch next = archive_.NextEpoch();
  try {
    SQLite::Transaction transaction(*database_, SQLite::TransactionBehavior::IMMEDIATE);
    // An older format lacks only what this save adds.
    database_->exec(absl::StrFormat("PRAGMA user_version = %d", kFormatVersion));
    WriteInfo(*database_, info);
    for (const Source source : kSources) {
      const bool rewrite = compact && DropIfBloated(*database_, archive_, source);
      WriteBlocks(*database_, archive_, source, rewrite ? 0 : saved_, threads);
    }
    transaction.commit();
  } catch (const SQLite::Exception& error) {
    throw std::runtime_error(Explain(error, database_));
  }
  saved_ = next;
}

void RunWriter::Close(const RunInfo& info) {
  bool whole = false;
  std::string obstacle = "another program is reading it";
  try {
    // Only with no reader can the log go. While a reader is idle, the log can still be emptied.
    for (const auto limit = Clock::now() + kLockPatience; Clock::now() < limit;) {
      whole = false;
      KeepAttached(info);
      database_->setBusyTimeout(0);
      whole = FoldLog(*database_);
      if (whole && database_->tryExec("PRAGMA journal_mode = OFF") != SQLITE_BUSY) break;
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  } catch (const SQLite::Exception& error) {
    obstacle = Explain(error, database_);
  }
  database_.reset();
  lock_.reset();
  if (whole) return;
  const std::string target = fs::is_symlink(path_) ? fs::canonical(path_).string() : path_;
  Warn(absl::StrFormat(
      "%s is not whole by itself: %s; keep %s beside it when you copy or move it, or make one "
      "file of the two with `setbve merge RUN -o NEW`",
      Quoted(path_), obstacle, Quoted(target + "-wal")));
}

}  // namespace setbve::inline store

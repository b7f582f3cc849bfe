#include "archive/store/sqlite.h"

#include <filesystem>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace setbve::inline store {

SQLite::Database OpenDatabase(const std::string& path, int flags, std::string_view parameters) {
  // Always a URI, or a file named ":memory:" or "file:x" would mean something else.
  const std::string escaped = absl::StrReplaceAll(std::filesystem::absolute(path).string(),
                                                  {{"%", "%25"}, {"?", "%3F"}, {"#", "%23"}});
  SQLite::Database database(absl::StrCat("file://", escaped, "?", std::string(parameters)),
                            flags | SQLITE_OPEN_URI, static_cast<int>(kLockPatience.count()));
  // Run files are passed around, so their schema may run nothing and their pages are checked.
  for (const int feature : {SQLITE_DBCONFIG_TRUSTED_SCHEMA, SQLITE_DBCONFIG_ENABLE_TRIGGER,
                            SQLITE_DBCONFIG_ENABLE_VIEW}) {
    sqlite3_db_config(database.getHandle(), feature, 0, nullptr);
  }
  database.exec("PRAGMA cell_size_check = ON");
  return database;
}

void LeaveLogOnClose(const SQLite::Database& database) {
  sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

std::string Explain(const SQLite::Exception& error,
                    const std::optional<SQLite::Database>& database) {
  const int code = error.getErrorCode();
  const int cause = database ? sqlite3_system_errno(database->getHandle()) : 0;
  if ((code != SQLITE_IOERR && code != SQLITE_CANTOPEN) || cause == 0) return error.what();
  return absl::StrCat(error.what(), " (", std::generic_category().message(cause), ")");
}

}  // namespace setbve::inline store

#include "archive/store/sqlite.h"

#include <system_error>

namespace setbve::sqlite {
namespace {

std::string Explain(sqlite3* connection) {
  std::string message = sqlite3_errmsg(connection);
  const int code = sqlite3_errcode(connection);
  const int cause = sqlite3_system_errno(connection);
  if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && cause != 0) {
    message += " (" + std::generic_category().message(cause) + ")";
  }
  return message;
}

}  // namespace

Error::Error(sqlite3* connection) : std::runtime_error(Explain(connection)) {}

Statement::Statement(sqlite3* connection, const char* sql) {
  sqlite3_stmt* handle = nullptr;
  if (sqlite3_prepare_v2(connection, sql, -1, &handle, nullptr) != SQLITE_OK) {
    throw Error(connection);
  }
  handle_.reset(handle);
}

bool Statement::Step() {
  const int status = sqlite3_step(handle_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) Check(status);
  return status == SQLITE_ROW;
}

std::string_view Statement::Bytes(int column) const {
  // The pointer first: asking for it may convert the value, and so change its size.
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

int Statement::Bind(int position, int64_t number) const {
  return sqlite3_bind_int64(handle_.get(), position, number);
}

int Statement::Bind(int position, std::string_view text) const {
  return sqlite3_bind_text64(handle_.get(), position, text.data(), text.size(), SQLITE_STATIC,
                             SQLITE_UTF8);
}

int Statement::Bind(int position, Blob blob) const {
  return sqlite3_bind_blob64(handle_.get(), position, blob.bytes.data(), blob.bytes.size(),
                             SQLITE_STATIC);
}

void Statement::Check(int status) const {
  if (status != SQLITE_OK) throw Error(sqlite3_db_handle(handle_.get()));
}

Database::Database(const std::string& path, int flags) {
  // Debian's SQLite reads a name that starts with "file:" as a URI, and ":memory:" as no file.
  const std::string plain_path = path.starts_with('/') ? path : "./" + path;
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(plain_path.c_str(), &handle, flags, nullptr);
  handle_.reset(handle);
  if (status != SQLITE_OK) throw Error(handle);
  sqlite3_busy_timeout(handle, 5000);
  // Run files are passed around, so their schema may run nothing and their pages are checked.
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  Execute("PRAGMA cell_size_check = ON");
}

void Database::Execute(const std::string& sql) {
  if (!TryExecute(sql.c_str())) throw Error(handle_.get());
}

bool Database::TryExecute(const char* sql) {
  return sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr) == SQLITE_OK;
}

}  // namespace setbve::sqlite

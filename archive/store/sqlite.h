// The little of SQLite that a run file needs, with ownership and exceptions.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace setbve::sqlite {

class Error : public std::runtime_error {
 public:
  explicit Error(sqlite3* connection);
};

struct Blob {
  std::string_view bytes;
};

class Statement {
 public:
  Statement(sqlite3* connection, const char* sql);

  // Starts again with these parameters, which must outlive the steps.
  template <typename... Parameters>
  Statement& With(const Parameters&... parameters) {
    sqlite3_reset(handle_.get());
    [[maybe_unused]] int position = 0;
    (Check(Bind(++position, parameters)), ...);
    return *this;
  }

  // Whether there is another row.
  bool Step();

  int64_t Integer(int column) const { return sqlite3_column_int64(handle_.get(), column); }
  std::string_view Bytes(int column) const;  // Valid until the next step.

 private:
  int Bind(int position, int64_t number) const;
  int Bind(int position, std::string_view text) const;
  int Bind(int position, Blob blob) const;
  void Check(int status) const;

  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> handle_{nullptr, sqlite3_finalize};
};

// One thread uses it at a time.
class Database {
 public:
  Database(const std::string& path, int flags);

  void Execute(const std::string& sql);
  bool TryExecute(const char* sql);
  // Whether the last failure was for want of a lock.
  bool IsBusy() const { return sqlite3_errcode(handle_.get()) == SQLITE_BUSY; }
  Statement Prepare(const char* sql) const { return {handle_.get(), sql}; }

 private:
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> handle_{nullptr, sqlite3_close};
};

}  // namespace setbve::sqlite

// How setbve opens SQLite databases, and words their errors.
#pragma once

#include <SQLiteCpp/SQLiteCpp.h>
#include <sqlite3.h>

#include <chrono>
#include <optional>
#include <string>

namespace setbve::inline store {

// How long to wait for another program to let go of a database.
inline constexpr std::chrono::milliseconds kLockPatience{5000};

// `parameters` are those of a SQLite URI, as in "immutable=1".
SQLite::Database OpenDatabase(const std::string& path, int flags, std::string_view parameters = "");

// Closing `database` will neither fold its log into it nor remove the log.
void LeaveLogOnClose(const SQLite::Database& database);

// SQLite's message, with the system's cause if `database` knows one.
std::string Explain(const SQLite::Exception& error,
                    const std::optional<SQLite::Database>& database);

}  // namespace setbve::inline store

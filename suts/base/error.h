#pragma once

#include <stdexcept>

#include "absl/strings/str_format.h"

namespace setbve::inline base {

// Something that the user can mend: a flag, a file, a subject. The program exits with status 2.
// The message names the cause and the mend. Any other exception means that the run failed.
class UsageError : public std::invalid_argument {
 public:
  template <typename... Args>
  explicit UsageError(const absl::FormatSpec<Args...>& format, const Args&... args)
      : std::invalid_argument(absl::StrFormat(format, args...)) {}
};

// The subject may be fit to explore, but it could not be started.
class NotLoaded : public UsageError {
 public:
  using UsageError::UsageError;
};

// And the cause is in the user's code, which does not compile, or fails as it is loaded.
class LoadFailure : public NotLoaded {
 public:
  using NotLoaded::NotLoaded;
};

// Runs `action`, and says which flag, line or cell any UsageError is about.
template <typename Action>
auto About(std::string_view place, Action action) {
  try {
    return action();
  } catch (UsageError& error) {
    error = UsageError("%s: %s", place, error.what());  // It keeps its own type.
    throw;
  }
}

}  // namespace setbve::inline base

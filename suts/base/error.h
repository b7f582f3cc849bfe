#pragma once

#include <stdexcept>

#include "absl/strings/str_format.h"

namespace setbve {

// Something that the user can mend: a flag, a file, a subject. The program exits with status 2.
// The message names the cause and the mend. Any other exception means that the run failed.
class UsageError : public std::invalid_argument {
 public:
  template <typename... Args>
  explicit UsageError(const absl::FormatSpec<Args...>& format, const Args&... args)
      : std::invalid_argument(absl::StrFormat(format, args...)) {}
};

// The user's code does not compile, or fails as it is loaded.
class LoadFailure : public UsageError {
 public:
  using UsageError::UsageError;
};

// Runs `action`, and says which flag, line or cell any UsageError is about.
template <typename Action>
auto About(std::string_view place, Action action) {
  try {
    return action();
  } catch (const LoadFailure& error) {
    throw LoadFailure("%s: %s", place, error.what());
  } catch (const UsageError& error) {
    throw UsageError("%s: %s", place, error.what());
  }
}

}  // namespace setbve

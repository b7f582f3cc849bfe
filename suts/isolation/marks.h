// The marked copy of a subject tells which code a call has run. It is an ordinary worker, whose
// source has `__setbve_mark__(N)` before each piece of code in question. That sets byte N of
// kMarkFile, so the marks outlive a call that crashes or hangs.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "suts/process/child.h"

namespace setbve::inline isolation {

inline constexpr int kMarkFile = 6;

using Mark = uint32_t;
inline constexpr Mark kMostMarks = 4 * kMaxTextBytes;  // An answer has two bits for each.

// The text to run in place of each file. A worker gets them by the files' real paths.
using MarkedFiles = std::map<std::string, std::string>;

// What an answer of a marked copy says. Its sort is kNumber if the call came to an end.
struct Marks {
  explicit Marks(const Outcome& answer);

  std::vector<Mark> in_call;
  std::vector<Mark> on_loading;
};

// Gives the subject a marked copy, which `prepare` builds and says how to start. If that throws
// UsageError, so does each attempt to instantiate the copy.
void AddMarkedCopy(Subject& subject, absl::FunctionRef<Launch()> prepare, Seconds timeout);

// A file with the texts as a JSON object, for a script to read.
std::string CachedAsJson(const MarkedFiles& files);

}  // namespace setbve::inline isolation

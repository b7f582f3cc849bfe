// What a language tells of a project's source, without running any of it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "suts/process/child.h"

namespace setbve::inline languages {

struct SourceFile {
  std::string path;      // As a subject's name would start.
  bool is_test = false;  // It is read only for its calls of the other files' functions.
};

// A function, or anything else that a function's answers may depend on, such as a constant.
struct Definition {
  std::string file;
  // As it follows the colon in a subject's name. Without one, this stands for the whole file, and
  // `reason` says why that cannot be read.
  std::string name;
  uint32_t line = 0;
  bool is_function = true;
  std::string reason;  // Why it cannot be explored, as far as the source shows.
  std::string opt_in;  // Why it is explored only if the user names it, such as "it is private".
  // Equal for equal code, wherever it stands and whatever its comments say.
  std::string fingerprint;
  std::vector<std::string> uses;     // The definitions that its code refers to, each as FILE:NAME.
  std::vector<std::string> calls;    // For SubjectSpec::known_calls.
  std::vector<std::string> options;  // Of `setbve run`, which it needs or loads faster with.
};

inline constexpr const char* kUnreadInTime = "it was not read in the time; give more --time";

// Runs a reader, shows its progress, and returns by the deadline. Each file that is no test gets
// either its definitions or a reason. A reader that stalls or dies on a file is started again
// without that file. Throws UsageError if the reader cannot be started.
//
// The reader's standard input is a JSON object:
//   files    An array of SourceFile, the most important first.
//   skipped  The paths that it must not read, even where another file imports them.
//   seconds  Until it is killed. It leaves files unread so as to report on the others in time.
// It prints a JSON object a line, with some of these fields:
//   reading      The path that it turns to, which is blamed for a stall or a death. It may be
//   empty. definitions  An array of Definition, whose fields may be left out. finished     The
//   paths whose definitions have now been printed, with all that those use. warning      A sentence
//   for the user.
std::vector<Definition> DiscoverWith(Launch script, std::span<const SourceFile> files,
                                     const Deadline& deadline);

}  // namespace setbve::inline languages

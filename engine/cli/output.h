#pragma once

#include <ostream>
#include <string>

#include "absl/functional/function_ref.h"

namespace setbve::cli {

// Opens /dev/null as each standard descriptor that is closed. Otherwise the next file to be opened
// would get that number, and with it the log or the output. Call it before anything else.
void FillClosedStandardFiles();

// Standard output as the program found it. A subject that runs in process cannot write here.
std::ostream& Out();

// Writes a command's result to `path`, whole or not at all, or to standard output if `path` is
// empty or "-". Never overwrites a run file. InputFiles guards the command's other files.
void WriteResult(const std::string& path, absl::FunctionRef<void(std::ostream&)> write);

// False for standard output, a pipe or a device, where writing replaces nothing.
bool IsFileOutput(const std::string& path);

// Throws the UsageError that WriteResult would.
void RequireResultPath(const std::string& path);

bool GoesToTerminal(const std::string& path = "");

// `word` as a POSIX shell reads it back.
std::string ShellWord(std::string_view word);

}  // namespace setbve::cli

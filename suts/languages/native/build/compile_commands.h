// Finds and reads compile_commands.json.
#pragma once

#include "suts/languages/native/build/compile_flags.h"

namespace setbve::native {

struct CompileCommand {
  bool is_c() const { return file.extension() == ".c"; }

  std::filesystem::path file;    // Canonical.
  std::filesystem::path folder;  // Where the command runs.
  std::vector<std::string> words;
};

struct CompileCommands {
  // The first is that of the file in question, or else of the source nearest to it.
  std::vector<CompileCommand> commands;
  std::string flaw;  // Names the first database that was of no use, and says why.
};

// Those of the nearest project, or none. A copy of a work tree has no build folder, and borrows
// that of the tree, but the files are its own.
CompileCommands FindCompileCommands(const std::string& file, const TreeCopy& copy);

}  // namespace setbve::native

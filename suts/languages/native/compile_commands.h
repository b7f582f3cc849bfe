// Finds and reads compile_commands.json.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace setbve {

struct CompileCommand {
  bool is_c() const { return file.extension() == ".c"; }

  std::filesystem::path file;  // Canonical.
  // Those that decide what the code means, each whole and quoted for a shell. Paths start from the
  // working folder.
  std::vector<std::string> flags;
};

// As SubjectSpec::copy. A copy of a work tree has no build folder, and borrows that of the tree.
using TreeCopy = std::optional<std::array<std::string, 2>>;

struct CompileCommands {
  // The first is that of the file in question, or else of the source nearest to it.
  std::vector<CompileCommand> commands;
  std::string flaw;  // Names the first database that was of no use, and says why.
};

// Those of the nearest project, or none.
CompileCommands FindCompileCommands(const std::string& file, const TreeCopy& copy);

// Relative if it is below the working folder, so that an exported test can move with its project.
std::string PortablePath(const std::filesystem::path& path);

}  // namespace setbve

// Reads a compiler's command line, and picks the flags that decide what the code means.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace setbve::native {

// As SubjectSpec::copy: a work tree, and the copy of an old version of it.
using TreeCopy = std::optional<std::array<std::string, 2>>;

// The copy's own version of a path into the work tree. Any other path stays.
std::filesystem::path InCopy(const std::filesystem::path& path, const TreeCopy& copy);

// Relative if it is below the working folder, so that an exported test can move with its project.
std::string PortablePath(const std::filesystem::path& path);

// As in a database or a response file: quotes and backslashes count, but nothing is expanded.
std::vector<std::string> SplitCommand(std::string_view command);

// Each @FILE is replaced by the words in it. One that cannot be read stays.
std::vector<std::string> WithResponseFiles(const std::vector<std::string>& words,
                                           const std::filesystem::path& folder,
                                           const TreeCopy& copy);

// Each option as one word with its value, in its usual spelling: -Wp,-D,X becomes -DX.
std::vector<std::string> WholeOptions(const std::vector<std::string>& words);

// The first of `starts`, which blanks separate, that `word` starts with. Empty if there is none.
std::string_view OptionOf(std::string_view word, std::string_view starts);

inline constexpr std::string_view kFolderOptions = "-I -isystem -iquote -idirafter";
inline constexpr std::string_view kHeaderOptions = "-include -imacros";

// Whether it sets a macro, an include path or a forced header, as every compiler can.
bool IsPreprocessorFlag(std::string_view flag);

// Warnings, optimisation, outputs and linking are setbve's own affair, and are in neither list.
struct CompileFlags {
  std::vector<std::string> kept;    // Whole options, with paths from the working folder.
  std::vector<std::string> unused;  // These may change what the code means, but cannot be followed.
};

// `command` starts with the compiler, and runs in `folder`.
CompileFlags ReadFlags(const std::vector<std::string>& command, const std::filesystem::path& folder,
                       const TreeCopy& copy);

// The flags that would do what CPATH and its kin do for C, or for C++.
std::vector<std::string> FlagsOfEnvironment(bool is_c);

}  // namespace setbve::native

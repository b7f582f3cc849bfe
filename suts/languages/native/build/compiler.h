#pragma once

#include "absl/functional/function_ref.h"
#include "suts/process/child.h"

namespace setbve::native {

struct Compilation {
  std::string library;  // Empty if it failed.
  std::string errors;
  // One a line: all that the build has read, and files that it would have read had they existed.
  std::string inputs;
};

// The line of a compiler's or a linker's output that says what went wrong first.
std::string FirstError(std::string_view errors);

// How one of the two languages is compiled.
struct Dialect {
  std::string_view variable;  // Of the environment, which may name the compiler.
  std::string_view compiler;
  std::string_view extension;
  std::string_view option;
};

inline constexpr Dialect kCppDialect = {"CXX", "g++", ".cc", "-std=gnu++20"};
// Under the older rules an `inline` function also has an address.
inline constexpr Dialect kCDialect = {"CC", "gcc", ".c", "-fgnu89-inline"};

// Compilers use a precompiled header only for the first file that is included, and GCC does so even
// if the header has changed since.
inline constexpr std::string_view kNoPrecompiledHeader = "-include/dev/null";

// What follows the compiler's name to make a shared library of `source`, for a shell to split.
// Exported tests build with it too. `flags` are the user's.
std::string BuildArguments(const Dialect& dialect, std::string_view source,
                           const std::string& flags);

// In quotes, unless a shell needs none.
std::string ShellWord(const std::string& word);
std::string ShellLine(const std::vector<std::string>& words);

// As a shell splits them. Throws UsageError.
std::vector<std::string> ShellWords(const std::string& text);

bool IsSourceFile(const std::string& argument);

// Whether `flags` ask for a standard that is too old for the shim, which then gets C++17.
bool AsksForOldCpp(const std::string& flags);

// Any thread may use it.
class Compiler {
 public:
  // Throws UsageError unless `flags` can be split as a shell splits them.
  Compiler(const Dialect& dialect, std::string flags);

  // The program, and any options that only it needs, for a shell to split.
  const std::string& command() const { return command_; }
  const std::string& flags() const { return flags_; }
  bool is_cpp() const { return dialect_.extension == kCppDialect.extension; }
  bool IsClang() const;

  // A shared library from `source`, kept until it or a file that it includes or links changes.
  Compilation Build(std::string_view source) const;

  // The same with further options, and made by `make`, whose output is the compiler's make rules.
  // They must be those of -MD, since a project's own headers may count as the system's. With
  // another extension, it keeps whatever else is made from the same files.
  using Maker = absl::FunctionRef<Finished(const std::vector<std::string>& arguments,
                                           const std::string& library)>;
  Compilation Build(std::string_view source, const std::string& options, Maker make,
                    std::string_view extension = ".so") const;

  // Whether `file` is sound C.
  bool Accepts(const std::string& file) const;

  Finished Run(const std::vector<std::string>& arguments) const;

 private:
  std::vector<std::string> LinkedFiles() const;

  Dialect dialect_;
  std::string command_;
  std::string flags_;
};

}  // namespace setbve::native

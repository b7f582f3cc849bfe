// A project's setbve.toml. It only fills in what the command line leaves out.
#pragma once

#include <filesystem>

#include "engine/scan/project.h"

namespace setbve::cli {

struct Config {
  struct Function {
    std::string subject;
    uint32_t line = 0;
    std::optional<std::string> arguments;
    std::vector<std::string> examples;  // Each is a JSON array.
  };

  // That of the working folder, or of the nearest above it in its repository. Empty if there is
  // none. Throws UsageError.
  static Config Find();
  static std::filesystem::path FindFile();

  // These say in one line if the file has added anything.
  SubjectSpec WithFlags(SubjectSpec spec) const;
  SubjectSpec WithAll(SubjectSpec spec) const;

  // For a project: the paths to discover, and the spec to discover them with. It says that the file
  // is used.
  std::pair<std::vector<std::string>, SubjectSpec> Scope(std::vector<std::string> paths,
                                                         SubjectSpec spec) const;

  // Whether a pattern leaves out a whole file, given from the working folder. One that also matches
  // a path of the command line does not.
  bool Excludes(const std::string& source, std::span<const std::string> named_paths) const;

  // Drops what is excluded and not among `paths`, and gives each function its options. `paths` and
  // `spec` are the command line's.
  scan::Project Applied(scan::Project project, std::span<const std::string> paths,
                        const SubjectSpec& spec) const;

  // Warns of each entry for a function that is not where it should be, and of each pattern that
  // matches nothing.
  void WarnOfStrays(const scan::Project& project) const;

  // From the working folder. The paths below are as the file has them, and so lead from its folder.
  std::filesystem::path file;
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  std::vector<std::string> cxxflags;  // One word each.
  std::vector<Function> functions;
};

// Throws UsageError, whose message starts with the line.
Config ParseConfig(const std::string& text);

}  // namespace setbve::cli

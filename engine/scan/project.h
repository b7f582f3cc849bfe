// The functions of a project, as its source shows them.
#pragma once

#include <set>

#include "engine/scan/walk.h"
#include "suts/subject/subject_spec.h"

namespace setbve::scan {

// A function, or else a file that cannot be read.
struct Target {
  // The distances of the functions that are not seen to use a change.
  static constexpr uint32_t kInChangedFile = 1000;
  static constexpr uint32_t kElsewhere = 1001;

  bool IsFar() const { return distance >= kInChangedFile; }

  std::string subject;
  std::string source;  // Its file.
  uint32_t line = 0;
  std::string reason;                 // Why it is left out, if it is.
  std::vector<std::string> calls;     // As in Definition.
  std::vector<std::string> options;   // As in Definition.
  uint64_t fingerprint = 0;           // Of its code, and of all the code that it can reach.
  uint64_t layout = 0;                // Of the lines on which that code stands.
  std::vector<std::string> examples;  // From setbve.toml, which may hold too many for options.
  uint32_t distance = 0;              // In a diff, how many uses lie between it and a change.
  bool is_only_loaded = false;  // It stands for its file, in a diff, and names no real function.
};

struct Project {
  std::vector<Target> targets;  // By file and line.
  std::vector<Exclusion> exclusions;
  std::set<std::string> whole;  // As in Scope. It is not stored.
};

// What is to be read, and which of its functions are wanted.
struct Scope {
  Sources sources;
  std::set<std::string> whole;  // The files that are wanted with all their functions.
  std::set<std::string> named;  // Further functions, each as FILE:FUNCTION.
};

// Each of `paths` is a folder, a file or FILE:FUNCTION. Throws UsageError.
Scope ScopeOf(std::span<const std::string> paths);

// Reads the files, and gives up at the deadline. Throws UsageError.
Project Discover(Scope scope, const SubjectSpec& spec, const Deadline& deadline = {});

}  // namespace setbve::scan

// The functions of a project, as its source shows them.
#pragma once

#include "engine/scan/walk.h"
#include "suts/subjects.h"

namespace setbve::scan {

// A function, or else a file that cannot be read.
struct Target {
  std::string subject;
  std::string source;  // Its file.
  uint32_t line = 0;
  std::string reason;                // Why it is left out, if it is.
  std::vector<std::string> calls;    // As in Definition.
  std::vector<std::string> options;  // As in Definition.
  uint64_t fingerprint = 0;          // Of its code, and of all the code that it can reach.
  uint64_t layout = 0;               // Of the lines on which that code stands.
};

struct Project {
  std::vector<Target> targets;  // By file and line.
  std::vector<Exclusion> exclusions;
};

// Each of `paths` is a folder, a file or FILE:FUNCTION. Throws UsageError.
Project Discover(std::span<const std::string> paths, const SubjectSpec& spec);

}  // namespace setbve::scan

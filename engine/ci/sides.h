// The files that a change bears on, outlined as they are on both sides of it.
#pragma once

#include <optional>

#include "engine/ci/file_roles.h"
#include "suts/versions/old_tree.h"

namespace setbve::ci {

struct Sides {
  struct File {
    std::string path;  // From the working folder.
    FileRole role = FileRole::kSource;
    // For the old version and the new, unless it lacks the file. One that is no source, or cannot
    // be read, is a single part that is known by the file's name.
    std::array<std::optional<Outline>, 2> outlines;
    std::array<std::string, 2> texts;  // Empty if it is too large.
    std::string problem;               // Why it is not known which of its code has changed.
  };

  std::vector<File> changed;           // Without prose, and without tests that no source uses.
  std::vector<SourceFile> neighbours;  // As NeighboursOf has them.
  std::vector<Outline> unchanged;      // Of the nearest of those, and the same in both versions.
};

// Whether the user has asked about a file.
using IsWanted = absl::FunctionRef<bool(const std::string& file)>;

// It changes the working folder for a while. Throws UsageError.
Sides ReadSides(const OldTree& tree, const SubjectSpec& spec, IsWanted is_wanted,
                const Deadline& deadline);

// Whether it is a test, or in a folder of tests.
bool LiesAmongTests(const std::filesystem::path& file);

// As `Sides` spells it.
std::string FromWorkingFolder(const std::filesystem::path& path);

}  // namespace setbve::ci

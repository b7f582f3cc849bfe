// Which files of a project a scan reads.
#pragma once

#include <filesystem>

#include "suts/languages/definition.h"

namespace setbve::scan {

// A file or a folder that holds source, and is not read.
struct Exclusion {
  std::string path;
  std::string reason;
};

struct Sources {
  std::vector<SourceFile> files;  // In order, with the tests that lie beside or above them.
  std::vector<Exclusion> exclusions;
};

// Whether the name of a file or a folder is that of a test.
bool IsTest(const std::filesystem::path& path);

// The files at or under `paths`, but for tests, vendored code and what git ignores. What a
// path itself names is always taken. Throws UsageError.
Sources FindSources(std::span<const std::string> paths);

}  // namespace setbve::scan

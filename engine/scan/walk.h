// Which files of a project a scan reads.
#pragma once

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

enum class Tree {
  kWorking,
  kOfRevision,  // An OldTree. It is in no repository, but all of it is tracked, apart from links.
};

// The files at or under `paths`, but for tests, vendored code and what git ignores. What a path
// itself names is always taken. Throws UsageError.
Sources FindSources(std::span<const std::string> paths, Tree tree = Tree::kWorking);

}  // namespace setbve::scan

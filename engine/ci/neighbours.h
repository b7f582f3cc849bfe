// Which files may use a changed one. Parsing all of a large project takes too long, so this goes
// by the words in their text, and only chooses what is read first.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "suts/languages/definition.h"

namespace setbve::ci {

// Those of `sources` that import a changed file, however indirectly, the nearest first. Then those
// that only have its name somewhere.
std::vector<SourceFile> NeighboursOf(std::span<const std::string> changed,
                                     std::span<const SourceFile> sources);

// Those of `files` that one of `sources` which is no test seems to import.
std::set<std::string> ImportedAmong(std::span<const std::string> files,
                                    std::span<const SourceFile> sources);

}  // namespace setbve::ci

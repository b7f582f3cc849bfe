// Which segments of the changed files differ, and the lines by which a reader of the diff knows
// them.
#pragma once

#include "engine/ci/sides.h"

namespace setbve::ci {

struct EditedSegment {
  size_t file = 0;  // Among the changed ones.
  size_t side = 0;
  size_t segment = 0;
  // As in SourceChange. An old line that a new one has replaced goes by the number of that.
  std::vector<uint32_t> lines;
  std::vector<uint32_t> deleted_lines;
};

// Throws UsageError.
std::vector<EditedSegment> EditedSegments(std::span<const Sides::File> files);

}  // namespace setbve::ci

// Whose a source file is, and how a place in it is described.
#pragma once

#include "suts/subject/path.h"

namespace setbve::native {

// The shim, and the standard libraries. Their conditions are nobody's thresholds.
bool IsPlumbing(std::string_view file);

// Not in an installed library.
bool IsOwnFile(std::string_view file);

// A site's line for kSiteFile (see watcher.h), without its number and its end.
std::string DescribePlace(std::string_view file, uint32_t line, std::string_view text);

Site SiteOf(std::string_view description);

}  // namespace setbve::native

#include "engine/cli/ci_files.h"

#include "engine/ci/sheet.h"
#include "engine/cli/output.h"
#include "suts/base/error.h"

namespace setbve {

void CiFiles::RequireWritable() const {
  if (!junit.empty() && junit == markdown) {
    throw UsageError("--junit and --markdown name one file; give each its own");
  }
  About("--junit", [&] { RequireResultPath(junit); });
  About("--markdown", [&] { RequireResultPath(markdown); });
}

void CiFiles::Write(const ci::Sheet& sheet) const {
  if (!junit.empty()) WriteResult(junit, [&](std::ostream& out) { WriteJUnit(sheet, out); });
  if (!markdown.empty()) {
    WriteResult(markdown, [&](std::ostream& out) { WriteMarkdown(sheet, out); });
  }
}

}  // namespace setbve

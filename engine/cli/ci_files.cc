#include "engine/cli/ci_files.h"

#include "engine/ci/sheet.h"
#include "engine/cli/output.h"
#include "suts/base/error.h"

namespace setbve::cli {
namespace {

constexpr int kIncompleteStatus = 4;

}  // namespace

void CiFiles::RequireWritable(const InputFiles& inputs) const {
  if (!junit.empty() && (junit == markdown || (IsFileOutput(junit) && IsFileOutput(markdown) &&
                                               AreOneFile(junit, markdown)))) {
    throw UsageError("--junit and --markdown name one file; give each its own");
  }
  const auto require = [&](const std::string& path) {
    inputs.RequireSpared(path);
    RequireResultPath(path);
  };
  About("--junit", [&] { require(junit); });
  About("--markdown", [&] { require(markdown); });
}

int CiFiles::Conclude(const ci::Sheet& sheet) const {
  if (!junit.empty()) WriteResult(junit, [&](std::ostream& out) { WriteJUnit(sheet, out); });
  if (!markdown.empty()) {
    WriteResult(markdown, [&](std::ostream& out) { WriteMarkdown(sheet, out); });
  }
  if (std::ranges::any_of(sheet.functions, &ci::Entry::fails)) return 1;
  return sheet.IsIncomplete() && sheet.fails_if_incomplete ? kIncompleteStatus : 0;
}

}  // namespace setbve::cli

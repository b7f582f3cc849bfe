#include "engine/ci/diff_folder.h"

#include <fstream>

#include "engine/ci/comparisons.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

// A scan's folder lacks these.
constexpr const char* kRevisionFile = "revision";
constexpr const char* kPlanFile = "functions/changes.json";

}  // namespace

bool IsDiffFolder(const std::string& path) {
  std::error_code unreadable;
  return scan::IsScanFolder(path) &&
         std::filesystem::exists(std::filesystem::path(path) / kRevisionFile, unreadable);
}

void ClaimForDiff(const std::string& path, const std::string& commit, const ChangePlan& plan) {
  const std::filesystem::path folder = path;
  if (scan::IsScanFolder(path) && !IsDiffFolder(path)) {
    throw UsageError("%s holds a scan, which would be lost; choose another folder with --out",
                     Quoted(path));
  }
  if (std::error_code unreadable; !scan::IsScanFolder(path) &&
                                  std::filesystem::exists(folder / kRevisionFile, unreadable) &&
                                  !ReadPlan(path)) {
    throw UsageError("%s is not setbve's, and would be lost; choose another folder with --out",
                     Quoted((folder / kRevisionFile).native()));
  }
  scan::RequireOwn(folder / kPlanFile, "marked");
  const scan::Folder made(path);
  scan::WriteWhole(folder / kPlanFile, scan::Encode(plan));
  scan::WriteWhole(folder / kRevisionFile, commit + '\n');
}

std::optional<ChangePlan> ReadPlan(const std::string& path) {
  try {
    return nlohmann::json::parse(std::ifstream(std::filesystem::path(path) / kPlanFile))
        .get<ChangePlan>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

void AddDiffTo(Json& answer, const std::string& path, const scan::Survey& survey) {
  if (IsDiffFolder(path)) Comparisons(survey, ReadPlan(path)).AddTo(answer);
}

}  // namespace setbve::ci

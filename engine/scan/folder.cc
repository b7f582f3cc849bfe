#include "engine/scan/folder.h"

#include <fcntl.h>
#include <sys/file.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "archive/store/write_lock.h"
#include "suts/base/error.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"

namespace setbve::scan {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Spending, budget, seconds, finished)

namespace {

namespace fs = std::filesystem;

constexpr const char* kIndex = "scan.json";
constexpr const char* kSpending = "budget.json";

// Nothing if it is missing or damaged.
template <typename Content>
std::optional<Content> ReadJson(const fs::path& path) {
  try {
    return nlohmann::json::parse(std::ifstream(path)).get<Content>();
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

fs::path StandingOf(const std::string& run) { return fs::path(run).replace_extension(".json"); }

// It mirrors the source's path, and never leads out of the folder.
std::string RunOf(const fs::path& folder, const Target& target) {
  fs::path run = folder / "functions";
  for (const fs::path& part : fs::path(target.source)) {
    run /= part == ".." ? "_up" : (part == "/" ? "_root" : part);
  }
  std::string name =
      target.subject.substr(std::min(target.source.size() + 1, target.subject.size()));
  std::ranges::replace(name, '/', '_');
  return (run / (name + ".setbve")).lexically_normal();
}

}  // namespace

void WriteWhole(const fs::path& path, const std::string& content) {
  fs::create_directories(path.parent_path());
  const Draft draft(path);
  if (!(std::ofstream(draft.name(), std::ios::binary) << content << std::flush)) {
    throw std::runtime_error("cannot write " + Quoted(path.native()) + ": " + ErrnoText());
  }
  draft.Replace();
}

bool IsNearlyFull(const std::string& path) {
  constexpr uint64_t kLeastRoom = 16 << 20;
  fs::path folder = RealPath(path);
  std::error_code unknown;  // The room is then taken to be endless.
  while (folder.has_relative_path() && !fs::exists(folder, unknown)) folder = folder.parent_path();
  return fs::space(folder, unknown).available < kLeastRoom;
}

void RequireOwn(const fs::path& path, std::string_view field) {
  std::error_code unreadable;
  if (!fs::is_regular_file(path, unreadable) || fs::is_empty(path, unreadable)) return;
  const std::optional json = ReadJson<nlohmann::json>(path);
  // One that is damaged is still known by the folder that every scan makes beside it.
  if (json ? json->contains(field)
           : path.filename() == kIndex &&
                 fs::exists(path.parent_path() / "functions" / kSpending, unreadable)) {
    return;
  }
  throw UsageError("%s is not setbve's, and would be lost; choose another folder with --out",
                   Quoted(path.native()));
}

bool IsScanFolder(const std::string& path) {
  std::error_code unreadable;
  return fs::is_regular_file(fs::path(path) / kIndex, unreadable);
}

Survey ReadSurvey(const std::string& path) {
  const std::optional project = ReadJson<Project>(fs::path(path) / kIndex);
  if (!project) {
    throw UsageError("the list of functions in %s is damaged; scan again to mend it", Quoted(path));
  }
  return SurveyOf(path, *project);
}

std::string OldRunOf(const std::string& run) { return run + ".old"; }

Survey SurveyOf(const std::string& path, const Project& project) {
  Survey survey = {.exclusions = project.exclusions};
  for (const Target& target : project.targets) {
    Function function = {.target = target, .run = RunOf(path, target)};
    if (target.reason.empty()) {
      function.standing = ReadJson<Standing>(StandingOf(function.run)).value_or(Standing());
      if (std::error_code unreadable; !fs::exists(function.run, unreadable)) {
        const Standing& known = function.standing;
        function.standing = {known.reason, known.setback, known.crashes};
      }
    }
    survey.functions.push_back(std::move(function));
  }
  return survey;
}

void SaveStanding(const Function& function) {
  WriteWhole(StandingOf(function.run), Encode(function.standing));
}

Folder::Folder(const std::string& path) : path_(path) {
  std::error_code error;
  fs::create_directories(path_, error);
  lock_ = FileDescriptor(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!error && (!lock_ || access(path.c_str(), W_OK) != 0)) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    throw UsageError("cannot use %s as a folder: %s; choose another with --out", Quoted(path),
                     error.message());
  }
  if (flock(lock_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw UsageError("another scan is writing %s; stop it, or choose another folder with --out",
                     Quoted(path));
  }
  // Not in a folder that also holds the user's own files.
  if (fs::is_empty(path_)) WriteWhole(path_ / ".gitignore", "*\n");
  RequireOwn(path_ / kIndex, "targets");
  RequireOwn(path_ / "functions" / kSpending, "finished");
}

void Folder::Forget(const Project& project) const {
  for (const Project& each : {project, ReadJson<Project>(path_ / kIndex).value_or(Project())}) {
    for (const Target& target : each.targets) {
      const std::string run = RunOf(path_, target);
      std::error_code absent;
      fs::remove(StandingOf(run), absent);
      fs::remove(OldRunOf(run), absent);
      if (fs::remove(run, absent)) RemoveLogOf(run);
    }
  }
}

Project Folder::WithEarlier(Project project) const {
  std::set<fs::path> read;
  std::set<std::string> subjects;
  for (const std::string& file : project.whole) read.insert(RealPath(file));
  for (const Target& target : project.targets) {
    subjects.insert(target.subject);
    if (target.reason == kUnreadInTime) read.erase(RealPath(target.source));
  }
  Project earlier = ReadJson<Project>(path_ / kIndex).value_or(Project());
  for (Target& target : earlier.targets) {
    const fs::path file = RealPath(target.source);
    if (std::error_code gone; !read.contains(file) && !subjects.contains(target.subject) &&
                              fs::exists(file, gone) && target.reason != kUnreadInTime) {
      project.targets.push_back(std::move(target));
    }
  }
  std::ranges::stable_sort(project.targets, {}, &Target::source);
  return project;
}

Spending Folder::spending() const {
  return ReadJson<Spending>(path_ / "functions" / kSpending).value_or(Spending());
}

void Folder::Save(const Project& project) const { WriteWhole(path_ / kIndex, Encode(project)); }

void Folder::Save(const Spending& spending) const {
  WriteWhole(path_ / "functions" / kSpending, Encode(spending));
}

}  // namespace setbve::scan

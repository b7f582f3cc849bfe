#include "engine/ci/targets.h"

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/loading/load_subject.h"
#include "suts/versions/versions.h"

namespace setbve::ci {
namespace {

// A project of so many files is read at once, and of a larger one so many sources and so many
// tests.
constexpr size_t kReadAtOnce = 200;
constexpr size_t kReadFirst = 48;
constexpr size_t kMostSubjectsOfChange = 4;  // That can be called, and as many that cannot.

constexpr const char* kAdded = "it was added";
constexpr const char* kNoFunction = "__module__";

bool IsUnreadFile(const scan::Target& target) { return target.subject == target.source; }

std::string NameOf(const scan::Target& target) {
  return target.subject.substr(std::min(target.source.size() + 1, target.subject.size()));
}

bool IsChanged(const Sides& sides, const std::string& file) {
  return std::ranges::count(sides.changed, FromWorkingFolder(file), &Sides::File::path) > 0;
}

// The functions of a project, by the parts that they are, or are within.
using TargetsByPlace = std::multimap<Changes::Place, scan::Target*>;

TargetsByPlace PlaceTargets(const Changes& changes, std::span<scan::Target> targets) {
  std::set<std::string> edited;
  for (const SourceChange& change : changes.plan().changes) edited.insert(change.file);
  TargetsByPlace by_place;
  for (scan::Target& target : targets) {
    const std::string file = FromWorkingFolder(target.source);
    target.distance =
        edited.contains(file) ? scan::Target::kInChangedFile : scan::Target::kElsewhere;
    by_place.emplace(Changes::Place{file, file}, &target);  // As for a file that cannot be read.
    const std::optional place = changes.PlaceOf(file, NameOf(target), target.line);
    if (!place) continue;
    by_place.emplace(*place, &target);
    // One that is exported under another name may have had that name before.
    if (place->name == NameOf(target) && changes.OnlyIn(Versions::kNew).contains(*place)) {
      target.reason = kAdded;
    }
  }
  return by_place;
}

// Brings the functions that lead to a change nearer, and returns a few of them.
std::vector<std::string> Approach(const Changes::Callers& callers, const TargetsByPlace& by_place) {
  std::vector<std::string> subjects;
  std::array<size_t, 2> listed{};
  for (const auto& [place, distance] : callers) {
    for (auto [each, end] = by_place.equal_range(place); each != end; ++each) {
      scan::Target& target = *each->second;
      target.distance = std::min({target.distance, distance, scan::Target::kInChangedFile - 1});
      if (target.reason != kAdded &&
          ++listed[target.reason.empty() ? 1 : 0] <= kMostSubjectsOfChange) {
        subjects.push_back(target.subject);
      }
    }
  }
  return subjects;
}

// A file that no longer loads is a difference, even if it has no function that can be called. So
// each that has changed, or uses a change directly, is at least loaded.
void AddLoadsOfFiles(const Changes& changes, IsWanted in_scope, scan::Project& project) {
  std::set<std::string> files;
  for (size_t i = 0; i < changes.plan().changes.size(); ++i) {
    for (const auto& [place, distance] : changes.CallersOf(i)) {
      if (distance <= 1 && LanguageOf(place.file) != nullptr &&
          RoleOf(place.file) == FileRole::kSource) {
        files.insert(place.file);
      }
    }
  }
  for (const scan::Target& target : project.targets) {
    if (target.reason.empty()) files.erase(FromWorkingFolder(target.source));
  }
  for (const std::string& file : files) {
    if (std::error_code gone; !in_scope(file) || !std::filesystem::exists(file, gone)) continue;
    project.targets.push_back({.subject = file + ":" + kNoFunction,
                               .source = file,
                               .distance = scan::Target::kInChangedFile,
                               .is_only_loaded = true});
  }
}

}  // namespace

scan::Project DiscoverNearestFirst(scan::Scope scope, const Sides& sides, const SubjectSpec& spec,
                                   const Deadline& deadline, Seconds for_the_rest) {
  std::map<std::string, size_t> ranks;
  for (const Sides::File& file : sides.changed) ranks.emplace(file.path, 0);
  for (const SourceFile& file : sides.neighbours) ranks.emplace(file.path, ranks.size());
  const auto rank_of = [&](const SourceFile& file) {
    const auto rank = ranks.find(FromWorkingFolder(file.path));
    return rank == ranks.end() ? SIZE_MAX : rank->second;
  };
  std::vector<SourceFile>& files = scope.sources.files;
  std::ranges::stable_sort(files, {}, rank_of);
  if (files.size() <= kReadAtOnce) return scan::Discover(std::move(scope), spec, deadline);

  scan::Scope rest = {.whole = scope.whole};
  std::array<size_t, 2> taken{};
  std::erase_if(files, [&](const SourceFile& file) {
    const size_t rank = rank_of(file);
    const bool is_near =
        rank == 0 || (rank != SIZE_MAX && ++taken[file.is_test ? 1 : 0] <= kReadFirst);
    if (!is_near || file.is_test) rest.sources.files.push_back(file);
    return !is_near;
  });
  scan::Project project = scan::Discover(std::move(scope), spec, deadline);
  std::ranges::move(
      scan::Discover(std::move(rest), spec, {std::min(deadline.time, After(for_the_rest))}).targets,
      std::back_inserter(project.targets));
  return project;
}

void RecallUnreadFiles(const OldTree& tree, const Sides& sides, const SubjectSpec& spec,
                       const Deadline& deadline, scan::Project& project) {
  scan::Scope unread;
  for (const scan::Target& target : project.targets) {
    if (IsUnreadFile(target) && IsChanged(sides, target.source) && tree.Has(target.source)) {
      unread.sources.files.push_back({FromWorkingFolder(target.source)});
      unread.whole.insert(unread.sources.files.back().path);
    }
  }
  if (unread.whole.empty()) return;
  const SubjectSpec old_spec = tree.Counterpart(spec);
  const std::filesystem::path here = std::filesystem::current_path();
  std::filesystem::current_path(tree.Counterpart(here));
  const absl::Cleanup come_back = [&] { std::filesystem::current_path(here); };
  for (scan::Target& target : scan::Discover(std::move(unread), old_spec, deadline).targets) {
    if (!IsUnreadFile(target)) project.targets.push_back(std::move(target));
  }
}

ChangePlan Aim(const Changes& changes, IsWanted in_scope, scan::Project& project) {
  ChangePlan plan = changes.plan();
  const TargetsByPlace by_place = PlaceTargets(changes, project.targets);
  for (size_t i = 0; i < plan.changes.size(); ++i) {
    plan.changes[i].subjects = Approach(changes.CallersOf(i), by_place);
  }
  // Without a change, there is nothing to compare.
  for (scan::Target& target : project.targets) {
    if (plan.changes.empty() && target.reason.empty()) target.reason = "it is unchanged";
  }
  AddLoadsOfFiles(changes, in_scope, project);
  for (const auto& [file, name] : changes.OnlyIn(Versions::kOld)) {
    if (in_scope(file)) {
      project.targets.push_back(
          {.subject = absl::StrCat(file, ":", name), .source = file, .reason = "it was removed"});
    }
  }
  std::ranges::stable_sort(project.targets, {}, &scan::Target::source);
  return plan;
}

ChangePlan PlanFor(const OldTree& tree, const SubjectSpec& spec, const Deadline& deadline) {
  const Language* const language = LanguageOf(spec.name);
  if (language == nullptr) return {};  // Loading it will say what is wrong.
  const Location location = Locate(*language, spec.name);
  const std::string home = location.is_module ? "" : FromWorkingFolder(location.container);
  const std::string name = location.function.substr(location.function.find_last_of(".:") + 1);
  Sides sides = ReadSides(
      tree, spec, [&](const std::string& file) { return file == home; }, deadline);

  const auto is_at_home = [&](const std::string& file) { return home.empty() || file == home; };
  const auto has_its_name = [&](const Outline::Part& part) {
    return std::ranges::count(part.sets, name) > 0;
  };
  const auto defines_it = [&](const Outline& outline) {
    return is_at_home(outline.file) && std::ranges::any_of(outline.parts, has_its_name);
  };
  // One that is exported under another name may be any part of its file.
  const bool is_found =
      std::ranges::any_of(sides.unchanged, defines_it) ||
      std::ranges::any_of(sides.changed, [&](const Sides::File& file) {
        return file.outlines[Versions::kNew] && defines_it(*file.outlines[Versions::kNew]);
      });
  ChangePlan plan =
      Changes(std::move(sides), [&](const std::string& file, const Outline::Part& part) {
        return is_at_home(file) && (!is_found || has_its_name(part) || part.sets.empty());
      }).plan();
  for (SourceChange& change : plan.changes) {
    if (change.counts) change.subjects = {CanonicalName(spec.name)};
  }
  return plan;
}

}  // namespace setbve::ci

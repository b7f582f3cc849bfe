#include "engine/ci/targets.h"

#include "absl/cleanup/cleanup.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/versions/versions.h"

namespace setbve::ci {
namespace {

// A project of so many files is read at once, and of a larger one so many sources and so many
// tests.
constexpr size_t kReadAtOnce = 200;
constexpr size_t kReadFirst = 48;
constexpr size_t kMostSubjectsOfChange = 4;  // That can be called, and as many that cannot.

bool IsUnreadFile(const scan::Target& target) { return target.subject == target.source; }

std::string NameOf(const scan::Target& target) {
  return target.subject.substr(std::min(target.source.size() + 1, target.subject.size()));
}

bool IsChanged(const Sides& sides, const std::string& file) {
  return std::ranges::count(sides.changed, FromWorkingFolder(file), &Sides::File::path) > 0;
}

// A broken file is a difference even if none of its functions can be called.
void LoadEachChangedFile(const Sides& sides, scan::Project& project) {
  std::set<std::string> loaded;
  for (const scan::Target& target : project.targets) {
    if (target.reason.empty()) loaded.insert(target.source);
  }
  for (scan::Target& target : project.targets) {
    if (IsUnreadFile(target) || target.distance > scan::Target::kInChangedFile ||
        !IsChanged(sides, target.source))
      continue;
    if (loaded.insert(target.source).second)
      target.reason_once_loaded = std::exchange(target.reason, "");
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
  std::set<std::string> edited;
  for (const SourceChange& change : plan.changes) edited.insert(change.file);
  std::multimap<Changes::Place, scan::Target*> by_place;
  for (scan::Target& target : project.targets) {
    const std::string file = FromWorkingFolder(target.source);
    target.distance =
        edited.contains(file) ? scan::Target::kInChangedFile : scan::Target::kElsewhere;
    by_place.emplace(Changes::Place{file, file}, &target);  // As for a file that cannot be read.
    if (const auto place = changes.PlaceOf(file, NameOf(target), target.line))
      by_place.emplace(*place, &target);
  }

  for (size_t i = 0; i < plan.changes.size(); ++i) {
    std::array<size_t, 2> listed{};
    for (const auto& [place, distance] : changes.CallersOf(i)) {
      for (auto [each, end] = by_place.equal_range(place); each != end; ++each) {
        scan::Target& target = *each->second;
        target.distance = std::min({target.distance, distance, scan::Target::kInChangedFile - 1});
        if (changes.OnlyIn(Versions::kNew).contains(place)) target.reason = "it was added";
        if (++listed[target.reason.empty() ? 1 : 0] <= kMostSubjectsOfChange) {
          plan.changes[i].subjects.push_back(target.subject);
        }
      }
    }
  }
  // Without a change, there is nothing to compare.
  for (scan::Target& target : project.targets) {
    if (plan.changes.empty() && target.reason.empty()) target.reason = "it is unchanged";
  }
  LoadEachChangedFile(changes.sides(), project);
  for (const auto& [file, name] : changes.OnlyIn(Versions::kOld)) {
    if (in_scope(file))
      project.targets.push_back(
          {.subject = file + ':' + name, .source = file, .reason = "it was removed"});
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

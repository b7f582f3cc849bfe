#include "engine/ci/changes.h"

#include <set>

#include "absl/cleanup/cleanup.h"
#include "suts/base/hash.h"

namespace setbve::ci {
namespace {

namespace fs = std::filesystem;

bool IsUnreadFile(const scan::Target& target) { return target.subject == target.source; }

class Index {
 public:
  explicit Index(const scan::Project& project) {
    for (const scan::Target& target : project.targets) {
      // Overloads share a name.
      fingerprints_[target.subject] += target.fingerprint;
      if (IsUnreadFile(target)) unread_.insert(target.source);
    }
  }

  std::optional<uint64_t> FingerprintOf(const scan::Target& target) const {
    const auto found = fingerprints_.find(target.subject);
    return found == fingerprints_.end() ? std::nullopt : std::optional(found->second);
  }

  // Of a file that could not be read, nothing is known.
  bool Lacks(const scan::Target& target) const {
    return !fingerprints_.contains(target.subject) && !unread_.contains(target.source);
  }

 private:
  std::map<std::string, uint64_t> fingerprints_;
  std::set<std::string> unread_;
};

}  // namespace

Sides DiscoverSides(const OldTree& tree, std::span<const std::string> paths,
                    const SubjectSpec& spec) {
  const fs::path here = fs::current_path();
  std::vector<std::string> old_paths;
  std::vector<std::string> fresh_paths;
  for (const fs::path given : paths) {
    std::error_code unreadable;
    const fs::path path = given.is_absolute() ? fs::proximate(given, unreadable) : given;
    const bool was_there = tree.Has(path);
    if (was_there) old_paths.push_back(path);
    if (!was_there || fs::exists(path, unreadable)) fresh_paths.push_back(path);
  }
  Sides sides = {.fresh = scan::Discover(scan::ScopeOf(fresh_paths), spec)};
  {
    const SubjectSpec old_spec = tree.Counterpart(spec);
    fs::current_path(tree.Counterpart(here));
    const absl::Cleanup come_back = [&] { fs::current_path(here); };
    sides.old = scan::Discover(scan::ScopeOf(old_paths, scan::Tree::kOfRevision), old_spec);
  }
  // The old tree also has links to the work tree's untracked files.
  std::erase_if(sides.old.targets,
                [&](const scan::Target& target) { return !tree.Has(target.source); });
  return sides;
}

Changes FindChanges(const Sides& sides, uint64_t terms) {
  const Index old(sides.old);
  const Index fresh(sides.fresh);
  Changes changes = {{.exclusions = sides.fresh.exclusions}};
  std::vector<scan::Target>& targets = changes.project.targets;
  for (scan::Target target : sides.fresh.targets) {
    if (!IsUnreadFile(target)) {
      if (old.FingerprintOf(target) == fresh.FingerprintOf(target)) {
        ++changes.unchanged;
        continue;
      }
      if (old.Lacks(target)) target.reason = "it was added";
    }
    target.fingerprint = HashOf(target.fingerprint, terms);
    targets.push_back(std::move(target));
  }
  for (const scan::Target& target : sides.old.targets) {
    if (IsUnreadFile(target) || !fresh.Lacks(target)) continue;
    targets.push_back(
        {.subject = target.subject, .source = target.source, .reason = "it was removed"});
  }
  std::ranges::stable_sort(targets, {}, &scan::Target::source);
  return changes;
}

}  // namespace setbve::ci

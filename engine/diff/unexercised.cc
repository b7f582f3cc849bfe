#include "engine/diff/unexercised.h"

#include <map>

#include "archive/edges/notes.h"
#include "engine/diff/idle_lines.h"
#include "suts/base/file.h"
#include "suts/versions/versions.h"

namespace setbve::inline diff {
namespace {

std::string SourceOrNothing(const std::string& file) {
  try {
    return ReadFile(file, 1 << 24);
  } catch (const std::exception&) {
    return "";
  }
}

}  // namespace

void FindUnexercised(const Subject& both, const Archive& archive, Findings& findings) {
  const std::optional<Watched>& fresh = both.versions->subjects[Versions::kNew].watched;
  findings.was_watched = fresh.has_value();
  if (!fresh) return;
  const Notes notes(archive);
  const std::vector<Condition> one_sided = notes.OneSided();
  std::map<std::string, std::set<uint32_t>> lines_run;
  for (const Condition& condition : both.watched->conditions()) {
    if (!condition.is_own || !fresh->describe(condition.site)) continue;
    const bool was_seen = notes.HasSeen(condition.site);
    if (was_seen) lines_run[condition.file].insert(condition.line);
    if (!condition.is_changed) continue;
    if (!was_seen) findings.unreached.push_back(condition);
    if (std::ranges::count(one_sided, condition.site, &Condition::site) > 0) {
      findings.one_sided.push_back(condition);
    }
  }
  // A change to another function of the same file says nothing about this one.
  std::map<std::string, IdleLines> idle;
  std::erase_if(findings.unreached, [&](const Condition& condition) {
    const std::string& file = condition.file;
    if (!idle.contains(file)) {
      idle.try_emplace(file, SourceOrNothing(file), both.function, lines_run[file]);
    }
    return !idle.at(file).MayRun(condition.line);
  });
  for (std::vector<Condition>* conditions : {&findings.unreached, &findings.one_sided}) {
    std::ranges::sort(*conditions, {}, [](const Condition& each) {
      return std::tie(each.file, each.line, each.text);
    });
  }
}

}  // namespace setbve::inline diff

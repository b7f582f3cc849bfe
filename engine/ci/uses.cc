#include "engine/ci/uses.h"

#include <algorithm>
#include <deque>
#include <filesystem>

namespace setbve::ci {
namespace {

using PartRole = Outline::Part::Role;

constexpr size_t kMostReaders = 200;

// As an import has it.
std::string ModuleOf(const std::filesystem::path& file) {
  if (file.stem() != "__init__" && file.stem() != "index") return file.stem();
  return std::filesystem::absolute(file).lexically_normal().parent_path().filename();
}

bool IsNamesake(const Outline::Part& a, const Outline::Part& b) {
  return a.role == PartRole::kFunction && b.role == PartRole::kFunction && a.sets == b.sets;
}

}  // namespace

Uses::Uses(std::span<const Outline* const> files) {
  for (const Outline* const file : files) {
    const size_t first_part = parts_.size();
    const size_t first_segment = first_segments_[file] = segments_.size();
    for (const Outline::Part& part : file->parts) {
      for (const std::string& name : part.sets) setters_[name].push_back(parts_.size());
      parts_.push_back({file, &part});
    }
    for (const Outline::Segment& segment : file->segments) {
      parts_.at(first_part + segment.part).segments.push_back(segments_.size());
      segments_.push_back({&segment, first_part + segment.part, segments_.size() - first_segment});
    }
    for (const Outline::Piece& piece : file->pieces) {
      if (piece.segment >= 0) segments_.at(first_segment + piece.segment).can_be_marked = true;
    }
  }
  for (size_t i = 0; i < segments_.size(); ++i) {
    Part& user = parts_[segments_[i].part];
    for (const Outline::Mention& mention : segments_[i].facts->mentions) {
      for (const size_t part : Resolve(mention, user.file)) {
        // A heading names its own function, for the sake of its declarations, not of its namesakes.
        if (i == user.segments.front() && IsNamesake(*user.facts, *parts_[part].facts)) continue;
        parts_[part].users.insert(i);
        user.used.insert(part);
      }
    }
  }
  for (size_t part = 0; part < parts_.size(); ++part) FindAltered(part);
}

// Where the mention's owner has such a name, no other owner's counts.
std::vector<size_t> Uses::Resolve(const Outline::Mention& mention, const Outline* from) const {
  const auto setters = setters_.find(mention.name);
  if (setters == setters_.end()) return {};
  std::vector<size_t> owned;
  std::vector<size_t> others;
  for (const size_t i : setters->second) {
    const auto& [file, facts] = std::tie(parts_[i].file, parts_[i].facts);
    const bool is_visible =
        mention.is_local ? file == from && (facts->owner.empty() || facts->owner == mention.name)
                         : file == from || !facts->is_private;
    if (!is_visible) continue;
    const bool is_owned =
        !mention.owner.empty() &&
        mention.owner == (facts->owner.empty() ? ModuleOf(file->file) : facts->owner);
    (is_owned ? owned : others).push_back(i);
  }
  return owned.empty() ? others : owned;
}

// A function that is called on loading may change whatever data it uses.
void Uses::FindAltered(size_t part) {
  std::vector<size_t> waiting;
  for (const Outline::Mention& mention : parts_[part].facts->alters) {
    std::ranges::copy(Resolve(mention, parts_[part].file), std::back_inserter(waiting));
  }
  for (std::set<size_t> seen = {part}; !waiting.empty();) {
    const size_t other = waiting.back();
    waiting.pop_back();
    if (!seen.insert(other).second) continue;
    if (parts_[other].facts->role == PartRole::kData) {
      parts_[part].altered.insert(other);
    } else {
      waiting.insert(waiting.end(), parts_[other].used.begin(), parts_[other].used.end());
    }
  }
}

bool Uses::IsLoose(size_t part) const {
  return parts_[part].facts->sets.empty() && parts_[part].altered.empty();
}

std::vector<size_t> Uses::PartsBeside(size_t part) const {
  std::vector<size_t> beside;
  for (size_t other = 0; other < parts_.size(); ++other) {
    if (parts_[other].file == parts_[part].file && !IsLoose(other)) beside.push_back(other);
  }
  return beside;
}

// A breadth-first search from one segment, through all that it affects while its file is loaded.
class Uses::ReaderSearch {
 public:
  ReaderSearch(const Uses& uses, size_t segment) : uses_(uses), start_(uses.segments_[segment]) {
    for (Reach(segment, false, {}); !steps_.empty() && readers_.size() < kMostReaders;
         steps_.pop_front()) {
      Follow(steps_.front());
    }
  }

  std::vector<Reader> readers() && { return std::move(readers_); }

 private:
  // A part that has been affected. If it `is_code`, it has only run on loading, and later calls of
  // it say nothing: only what the loading has made with it does.
  struct Step {
    size_t part;
    bool is_code;
    std::vector<size_t> earlier;
  };

  void GoTo(size_t part, bool is_code, const std::vector<size_t>& earlier) {
    if (seen_.emplace(part, is_code).second) steps_.push_back({part, is_code, earlier});
  }

  void Reach(size_t user, bool is_code, std::vector<size_t> earlier) {
    const auto& [facts, part, in_file, can_be_marked] = uses_.segments_[user];
    if (!can_be_marked && !facts->runs_on_loading) return;
    if (!facts->runs_on_loading && !is_code) readers_.push_back({user, earlier});
    earlier.push_back(user);
    const bool hands_on = is_code && uses_.parts_[part].facts->role == PartRole::kAlias;
    GoTo(part, !facts->runs_on_loading || hands_on, earlier);
  }

  void Follow(const Step& step) {
    const Part& part = uses_.parts_[step.part];
    for (const size_t user : part.users) Reach(user, step.is_code, step.earlier);
    if (step.is_code) return;
    for (const size_t other : part.altered) GoTo(other, false, step.earlier);
    if (step.part != start_.part || !uses_.IsLoose(step.part)) return;
    const std::vector<size_t> beside = uses_.PartsBeside(step.part);
    if (beside.empty() && start_.can_be_marked) readers_.push_back({std::nullopt, step.earlier});
    for (const size_t other : beside) {
      GoTo(other, false, step.earlier);
      if (uses_.parts_[other].facts->role == PartRole::kFunction) {
        Reach(uses_.parts_[other].segments.front(), false, step.earlier);
      }
    }
  }

  const Uses& uses_;
  const Segment& start_;
  std::vector<Reader> readers_;
  std::deque<Step> steps_;
  std::set<std::pair<size_t, bool>> seen_;
};

std::vector<Uses::Reader> Uses::ReadersOf(size_t segment) const {
  return ReaderSearch(*this, segment).readers();
}

bool Uses::HasNamesakeInOtherClass(size_t part) const {
  const Outline::Part& own = *parts_[part].facts;
  if (own.owner.empty() || own.sets.empty()) return false;
  return std::ranges::any_of(setters_.at(own.sets.front()), [&](size_t other) {
    const std::string& owner = parts_[other].facts->owner;
    return !owner.empty() && owner != own.owner;
  });
}

std::vector<std::pair<size_t, uint32_t>> Uses::CallersOf(size_t part) const {
  std::vector<std::pair<size_t, uint32_t>> found = {{part, 0}};
  std::set<size_t> seen = {part};
  for (size_t i = 0; i < found.size(); ++i) {
    const auto [callee, distance] = found[i];
    std::vector<size_t> next = i == 0 && IsLoose(part) ? PartsBeside(part) : std::vector<size_t>();
    for (const size_t user : parts_[callee].users) next.push_back(segments_[user].part);
    next.insert(next.end(), parts_[callee].altered.begin(), parts_[callee].altered.end());
    for (const size_t caller : next) {
      if (seen.insert(caller).second) found.emplace_back(caller, distance + 1);
    }
  }
  return found;
}

std::vector<bool> Uses::NeededBy(absl::FunctionRef<bool(size_t)> is_root) const {
  std::multimap<size_t, size_t> alterers;
  std::vector<size_t> waiting;
  for (size_t part = 0; part < parts_.size(); ++part) {
    for (const size_t other : parts_[part].altered) alterers.emplace(other, part);
    if (is_root(part)) waiting.push_back(part);
  }
  std::vector<bool> is_needed(parts_.size());
  while (!waiting.empty()) {
    const size_t part = waiting.back();
    waiting.pop_back();
    if (is_needed[part]) continue;
    is_needed[part] = true;
    waiting.insert(waiting.end(), parts_[part].used.begin(), parts_[part].used.end());
    for (auto [each, end] = alterers.equal_range(part); each != end; ++each) {
      waiting.push_back(each->second);
    }
  }
  return is_needed;
}

}  // namespace setbve::ci

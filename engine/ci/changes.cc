#include "engine/ci/changes.h"

#include "absl/strings/str_replace.h"
#include "engine/ci/edited.h"
#include "suts/base/hash.h"
#include "suts/versions/versions.h"

namespace setbve::ci {
namespace {

constexpr std::array kBothSides = {Versions::kOld, Versions::kNew};

bool IsFunction(const Outline::Part& part) { return part.role == Outline::Part::Role::kFunction; }

// One without a name goes by its line, which is of use only on its own side.
Changes::Place PlaceOfPart(const Uses& uses, size_t part) {
  const Uses::Part& own = uses.parts()[part];
  if (!own.facts->name.empty() || own.segments.empty()) return {own.file->file, own.facts->name};
  const std::vector<uint32_t>& lines = uses.segments()[own.segments.front()].facts->lines;
  return {own.file->file, std::to_string(lines.empty() ? 0 : lines.front())};
}

// Such as Cart for Cart.total, or shop::Cart for shop::Cart::total.
std::string ScopeOfName(const std::string& name) {
  return name.substr(0, name.find_last_not_of(".:", name.find_last_of(".:")) + 1);
}

// Any file may have a default export, so that name alone does not show a move.
std::string NameInAnyFile(const Changes::Place& place) {
  return place.name == "default" ? std::filesystem::path(place.file).stem().native() + ' '
                                 : place.name;
}

std::string WhyItMayNotRun(const Outline::Segment& segment, bool has_proofs) {
  if (segment.is_default) return "no compared call leaves the parameter at its default";
  if (!segment.runs_on_loading) {
    return has_proofs ? "no compared call reached it"
                      : "an #if leaves it out, or libclang finds errors in its file";
  }
  return has_proofs ? "no compared call ran code that uses it"
                    : "no function of the project is seen to use it";
}

}  // namespace

Changes::Changes(Sides sides, Scope in_scope) : sides_(std::move(sides)) {
  PairUp();
  for (const size_t side : kBothSides) {
    std::vector<const Outline*> files;
    for (const Sides::File& file : sides_.changed) {
      if (file.outlines[side]) files.push_back(&*file.outlines[side]);
      plan_.digest = HashOf(plan_.digest, HashText(file.path), HashText(file.texts[side]));
    }
    for (const Outline& outline : sides_.unchanged) files.push_back(&outline);
    Version& version = versions_[side].emplace(files);
    version.is_needed = version.uses.NeededBy([&](size_t i) {
      const Uses::Part& part = version.uses.parts()[i];
      // A member that comes or goes may change what an older class does.
      const bool alters_class =
          version.uses.HasNamesakeInOtherClass(i) &&
          places_[1 - side].contains({part.file->file, ScopeOfName(part.facts->name)});
      return in_scope(part.file->file, *part.facts) && (IsInBoth(side, part) || alters_class);
    });
  }
  for (const EditedSegment& edited : EditedSegments(sides_.changed)) Add(edited);
  for (const size_t side : kBothSides) WriteMarkedFiles(side);
}

// Finds the functions that have left one file and come into another.
void Changes::PairUp() {
  std::array<std::set<Place>, 2> functions;
  for (const Sides::File& file : sides_.changed) {
    for (const size_t side : kBothSides) {
      if (!file.outlines[side]) continue;
      places_[side].insert({file.path, ""});
      for (const Outline::Part& part : file.outlines[side]->parts) {
        places_[side].insert({file.path, part.name});
        if (IsFunction(part) && !part.name.empty()) functions[side].insert({file.path, part.name});
      }
    }
  }
  for (const size_t side : kBothSides) {
    std::ranges::set_difference(functions[side], functions[1 - side],
                                std::inserter(only_in_[side], only_in_[side].end()));
  }
  std::multimap<std::string, Place> gone;
  for (const Place& place : only_in_[Versions::kOld]) gone.emplace(NameInAnyFile(place), place);
  for (const Place& place : std::set(only_in_[Versions::kNew])) {
    const auto origin = gone.find(NameInAnyFile(place));
    if (origin == gone.end()) continue;
    plan_.moved[place.file + ':' + place.name] = origin->second.file + ':' + place.name;
    moved_[Versions::kOld].insert(only_in_[Versions::kOld].extract(origin->second));
    moved_[Versions::kNew].insert(only_in_[Versions::kNew].extract(place));
    gone.erase(origin);
  }
}

bool Changes::IsInBoth(size_t side, const Uses::Part& part) const {
  const Place place = {part.file->file, part.facts->name};
  if (!places_[side].contains(place) || moved_[side].contains(place)) return true;
  // An import that is left behind for a function that has moved is new.
  return places_[1 - side].contains(place) && !moved_[1 - side].contains(place);
}

void Changes::Add(const EditedSegment& edited) {
  const Sides::File& file = sides_.changed[edited.file];
  Version& version = *versions_[edited.side];
  const size_t segment = version.uses.FirstSegmentOf(*file.outlines[edited.side]) + edited.segment;
  const auto& [facts, part, in_file, can_be_marked] = version.uses.segments()[segment];
  SourceChange change = {.file = file.path,
                         .lines = edited.lines,
                         .deleted_lines = edited.deleted_lines,
                         .counts = version.is_needed[part],
                         .why_not_run = file.problem};
  if (file.problem.empty()) {
    change.is_data = file.role != FileRole::kSource;
    change.proofs = ProofsOf(version, segment);
    change.why_not_run = change.is_data && change.proofs.empty()
                             ? "no function was compared"
                             : WhyItMayNotRun(*facts, !change.proofs.empty());
  } else {
    // What uses it is not known, so it counts wherever it is.
    change.counts |= file.role == FileRole::kSource && !sides_.neighbours.empty();
  }
  if (file.role == FileRole::kAccessory && version.uses.parts()[part].users.empty()) {
    change.counts = false;
  }
  plan_.changes.push_back(std::move(change));

  const auto [callers, is_new] = version.callers.try_emplace(part);
  callers_.push_back(&callers->second);
  if (!is_new) return;
  for (const auto& [caller, distance] : version.uses.CallersOf(part)) {
    callers->second.emplace_back(PlaceOfPart(version.uses, caller), distance);
  }
}

std::vector<SourceChange::Proof> Changes::ProofsOf(Version& version, size_t segment) {
  const Uses& uses = version.uses;
  const auto mark_of = [&](size_t marked) {
    return version.marks.try_emplace(marked, next_mark_).second ? next_mark_++
                                                                : version.marks[marked];
  };
  const auto is_default = [&](size_t each) {
    if (!uses.segments()[each].facts->is_default) return false;
    const std::vector<std::string>& names = uses.parts()[uses.segments()[each].part].facts->sets;
    plan_.changed_defaults.insert(names.begin(), names.end());
    return true;
  };
  std::vector<SourceChange::Proof> proofs;
  for (const auto& [reader, earlier] : uses.ReadersOf(segment)) {
    if (next_mark_ + earlier.size() >= kMostMarks) break;
    SourceChange::Proof& proof = proofs.emplace_back();
    proof.mark = reader ? mark_of(*reader) : SourceChange::Proof::kAnyCall;
    proof.is_default = reader && is_default(*reader);
    for (const size_t step : earlier) {
      if (uses.segments()[step].can_be_marked) proof.earlier.push_back(mark_of(step));
      proof.is_default |= is_default(step);
    }
  }
  return proofs;
}

void Changes::WriteMarkedFiles(size_t side) {
  const Version& version = *versions_[side];
  std::map<const Outline*, std::map<int64_t, Mark>> by_file;
  for (const auto& [segment, mark] : version.marks) {
    const Uses::Segment& own = version.uses.segments()[segment];
    by_file[version.uses.parts()[own.part].file].emplace(own.in_file, mark);
  }
  for (const auto& [file, marks] : by_file) {
    std::string& text = plan_.marked[side][file->file];
    for (const Outline::Piece& piece : file->pieces) {
      if (piece.segment < 0) text += piece.text;
      if (const auto mark = marks.find(piece.segment); mark != marks.end()) {
        text += absl::StrReplaceAll(piece.text, {{"%d", std::to_string(mark->second)}});
      }
    }
  }
}

std::optional<Changes::Place> Changes::PlaceOf(const std::string& file, const std::string& name,
                                               uint32_t line) const {
  const Uses& uses = versions_[Versions::kNew]->uses;
  // Of several on one line, a function is the likeliest, and then the shortest.
  std::optional<std::tuple<bool, uint32_t, size_t>> best;
  for (size_t i = 0; i < uses.parts().size(); ++i) {
    const Uses::Part& part = uses.parts()[i];
    if (part.file->file != file) continue;
    if (!name.empty() && part.facts->name == name) return Place{file, name};
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;
    for (const size_t segment : part.segments) {
      for (const uint32_t own : uses.segments()[segment].facts->lines) {
        first = std::min(first, own);
        last = std::max(last, own);
      }
    }
    const std::tuple rank(!IsFunction(*part.facts), last - first, i);
    if (first <= line && line <= last && (!best || rank < *best)) best = rank;
  }
  return best ? std::optional(PlaceOfPart(uses, std::get<2>(*best))) : std::nullopt;
}

}  // namespace setbve::ci

#include "engine/ci/edited.h"

#include <numeric>

#include "engine/ci/hunks.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/versions/versions.h"

namespace setbve::ci {
namespace {

// Functions and imports may stand in any order, so they are compared in that of their names.
std::vector<size_t> InComparingOrder(const std::optional<Outline>& outline) {
  std::vector<size_t> order(outline ? outline->segments.size() : 0);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t i) -> std::string_view {
    const Outline::Part& part = outline->parts[outline->segments[i].part];
    return part.role == Outline::Part::Role::kData ? std::string_view() : part.name;
  });
  return order;
}

SequencePair SegmentsOf(const Sides::File& file) {
  SequencePair pair;
  for (const size_t side : {Versions::kOld, Versions::kNew}) {
    for (const size_t i : InComparingOrder(file.outlines[side])) {
      const Outline::Segment& segment = file.outlines[side]->segments[i];
      pair[side].push_back(
          HashOf(HashText(file.outlines[side]->parts[segment.part].name), HashText(segment.code)));
    }
  }
  return pair;
}

SequencePair LinesOf(const Sides::File& file) {
  SequencePair pair;
  for (const size_t side : {Versions::kOld, Versions::kNew}) {
    for (const std::string_view line : Split(file.texts[side], '\n')) {
      pair[side].push_back(HashText(Trim(line)));
    }
    if (file.texts[side].empty() || file.texts[side].ends_with('\n')) pair[side].pop_back();
  }
  return pair;
}

// The lines of one file that differ as text.
class TextChanges {
 public:
  TextChanges(const Sides::File& file, std::span<const Hunk> hunks) {
    std::set<uint32_t> code;  // Of the new version.
    if (const std::optional<Outline>& fresh = file.outlines[Versions::kNew]) {
      for (const Outline::Segment& segment : fresh->segments) {
        code.insert(segment.lines.begin(), segment.lines.end());
      }
    }
    for (const auto& [first, count] : hunks) {
      std::vector<uint32_t> heirs;
      for (uint32_t line = first[1] + 1; line <= first[1] + count[1]; ++line) {
        changed_[1].insert(line);
        if (code.empty() || code.contains(line)) heirs.push_back(line);
      }
      for (uint32_t i = 0; i < count[0]; ++i) {
        changed_[0].insert(first[0] + 1 + i);
        if (i < heirs.size()) heirs_[first[0] + 1 + i] = heirs[i];
      }
    }
  }

  void Locate(const Outline::Segment& segment, EditedSegment& edited) const {
    const std::set<uint32_t>& changed = changed_[edited.side];
    for (const uint32_t line : changed) {
      // One without lines of its own stands for the whole file.
      if (segment.lines.empty() || std::ranges::binary_search(segment.lines, line)) {
        Add(edited.side, line, edited);
      }
    }
    if (!edited.lines.empty() || !edited.deleted_lines.empty()) return;
    // Its text is as it was, so the cause is a line nearby, as when a block has come or gone.
    const size_t side = changed.empty() ? 1 - edited.side : edited.side;
    const int64_t own = segment.lines.empty() ? 1 : segment.lines.front();
    const auto nearest = std::ranges::min_element(
        changed_[side], {}, [&](int64_t line) { return std::abs(line - own); });
    if (nearest == changed_[side].end()) return edited.lines.push_back(own);
    Add(side, *nearest, edited);
  }

 private:
  void Add(size_t side, uint32_t line, EditedSegment& edited) const {
    const auto heir = heirs_.find(line);
    if (side == Versions::kNew || heir != heirs_.end()) {
      edited.lines.push_back(side == Versions::kNew ? line : heir->second);
    } else {
      edited.deleted_lines.push_back(line);
    }
  }

  std::array<std::set<uint32_t>, 2> changed_;
  std::map<uint32_t, uint32_t> heirs_;  // The new line that has taken the place of an old one.
};

}  // namespace

std::vector<EditedSegment> EditedSegments(std::span<const Sides::File> files) {
  std::vector<SequencePair> pairs;
  for (const Sides::File& file : files) {
    pairs.insert(pairs.end(), {SegmentsOf(file), LinesOf(file)});
  }
  const std::vector<std::vector<Hunk>> hunks = HunksOf(pairs);

  std::vector<EditedSegment> all;
  for (size_t i = 0; i < files.size(); ++i) {
    const TextChanges text(files[i], hunks[2 * i + 1]);
    for (const size_t side : {Versions::kNew, Versions::kOld}) {
      const std::vector<size_t> order = InComparingOrder(files[i].outlines[side]);
      for (const Hunk& hunk : hunks[2 * i]) {
        for (const size_t segment : std::span(order).subspan(hunk.first[side], hunk.count[side])) {
          text.Locate(files[i].outlines[side]->segments[segment],
                      all.emplace_back(EditedSegment{i, side, segment}));
        }
      }
    }
  }
  return all;
}

}  // namespace setbve::ci

#include "suts/subject/path.h"

#include <algorithm>
#include <cstring>

#include "suts/base/hash.h"

namespace setbve::inline subject {
namespace {

Way WayOf(const Path::Packed& packed) {
  if (packed.way < static_cast<uint32_t>(Way::kEqual)) return static_cast<Way>(packed.way);
  if (packed.gap == 0) return Way::kEqual;
  return packed.gap < 0 ? Way::kBelow : Way::kAbove;
}

}  // namespace

Path::Path(const Outcome& answer) {
  if (answer.sort != Sort::kNumber) return;
  passages_.reserve(answer.text.size() / sizeof(Packed));
  for (size_t at = 0; at + sizeof(Packed) <= answer.text.size(); at += sizeof(Packed)) {
    Packed packed{};
    std::memcpy(&packed, &answer.text[at], sizeof packed);
    const auto last = std::find_if(passages_.rbegin(), passages_.rend(), [&](const Passage& each) {
      return each.branch.site == packed.site;
    });
    const uint32_t turn = last == passages_.rend() ? 0 : last->branch.turn + 1;
    passages_.push_back({{packed.site, turn}, WayOf(packed), packed.gap});
    route_ = HashOf(route_, packed.site, passages_.back().way);
  }
}

const Passage* Path::Find(Branch branch) const {
  const auto found = std::ranges::find(passages_, branch, &Passage::branch);
  return found == passages_.end() ? nullptr : &*found;
}

const Passage* Path::FirstUndefined() const {
  const auto found = std::ranges::find(passages_, Way::kUndefined, &Passage::way);
  return found == passages_.end() ? nullptr : &*found;
}

const Passage* Path::FirstTurning(const Path& other) const {
  if (route_ == other.route_) return nullptr;
  for (const Passage& mine : passages_) {
    const Passage* const theirs = other.Find(mine.branch);
    if (theirs != nullptr && theirs->way != mine.way) return &mine;
  }
  return nullptr;
}

const Passage* Path::Parting(const Path& other) const {
  const Passage* const mine = FirstUndefined();
  const Passage* const theirs = other.FirstUndefined();
  if (mine == nullptr && theirs == nullptr) return FirstTurning(other);
  if (mine != nullptr && theirs != nullptr) return nullptr;  // Nothing after that can be trusted.
  // Where a check lets the call through to its undefined behaviour, that is still where it starts.
  return mine != nullptr ? mine : theirs;
}

}  // namespace setbve::inline subject

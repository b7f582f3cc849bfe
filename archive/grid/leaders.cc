#include "archive/grid/leaders.h"

#include <algorithm>

namespace setbve::inline grid {
namespace {

bool Outranks(const Record& a, const Record& b) {
  return a.score != b.score ? a.score > b.score : ComesBefore(a.pair, b.pair);
}

}  // namespace

void Leaders::Add(const Record& record) {
  std::vector<OwnedRecord>& heap = heaps_[static_cast<size_t>(record.pair.validity())];
  if (heap.size() == per_group_) {
    if (!Outranks(record, heap.front().View())) return;
    std::ranges::pop_heap(heap, Outranks, &OwnedRecord::View);
    heap.pop_back();
  }
  heap.emplace_back(record);
  std::ranges::push_heap(heap, Outranks, &OwnedRecord::View);
}

void Leaders::Add(const Leaders& other) {
  for (const std::vector<OwnedRecord>& heap : other.heaps_) {
    for (const OwnedRecord& record : heap) Add(record.View());
  }
}

std::vector<OwnedRecord> Leaders::Ranked(Validity group) const {
  std::vector<OwnedRecord> ranked = heaps_[static_cast<size_t>(group)];
  std::ranges::sort(ranked, Outranks, &OwnedRecord::View);
  return ranked;
}

}  // namespace setbve::inline grid

#include "archive/grid/score_index.h"

#include <memory>

namespace setbve::inline grid {

std::byte* ScoreIndex::EmptyTable() {
  static Bucket bucket;
  return reinterpret_cast<std::byte*>(&bucket);
}

void ScoreIndex::Table::Set(Key key, double score, uint32_t entry) const {
  auto [bucket, lane, found] = Probe(key);
  while (!found && buckets[bucket].keys[lane].load(std::memory_order_relaxed) != 0) ++lane;
  buckets[bucket].scores[lane].store(score, std::memory_order_relaxed);
  if (found) return;
  buckets[bucket].keys[lane].store(key, std::memory_order_relaxed);
  entries()[bucket * kLanes + lane].store(entry, std::memory_order_release);
}

bool ScoreIndex::Reserve(size_t count, Arena& arena, Need need) {
  const Table old = Current();
  if (old.mask > 0 && count <= (old.mask + 1) * kLanes * 3 / 4) return true;

  const size_t size = std::max<size_t>(16, 2 * (old.mask + 1));
  std::byte* const memory =
      arena.Allocate(size * (sizeof(Bucket) + kLanes * sizeof(uint32_t)), need);
  if (memory == nullptr) return false;
  const Table grown = {size - 1, reinterpret_cast<Bucket*>(memory)};
  std::uninitialized_value_construct_n(grown.buckets, size);
  std::uninitialized_value_construct_n(grown.entries(), size * kLanes);
  for (size_t slot = 0; slot < (old.mask + 1) * kLanes; ++slot) {
    const Bucket& bucket = old.buckets[slot / kLanes];
    if (const Key key = bucket.keys[slot % kLanes]; key != 0) {
      grown.Set(key, bucket.scores[slot % kLanes], old.entries()[slot]);
    }
  }
  table_.store(memory + std::countr_zero(size), std::memory_order_release);
  return true;
}

}  // namespace setbve::inline grid

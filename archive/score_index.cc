#include "archive/score_index.h"

#include <memory>

namespace setbve {

const ScoreIndex::Table* ScoreIndex::EmptyTable() {
  static Bucket bucket;
  static const Table table = {.mask = 0, .capacity = 0, .buckets = &bucket, .entries = nullptr};
  return &table;
}

void ScoreIndex::Table::Set(Key key, double score, uint32_t entry) const {
  auto [bucket, lane, found] = Probe(key);
  while (!found && buckets[bucket].keys[lane].load(std::memory_order_relaxed) != 0) ++lane;
  buckets[bucket].scores[lane].store(score, std::memory_order_relaxed);
  if (found) return;
  buckets[bucket].keys[lane].store(key, std::memory_order_relaxed);
  entries[bucket * kLanes + lane].store(entry, std::memory_order_release);
}

bool ScoreIndex::Reserve(size_t count, Arena& arena, Need need) {
  const Table& old = *table_.load();
  if (count <= old.capacity) return true;
  const size_t size = std::max<size_t>(16, 2 * (old.mask + 1));
  std::byte* const memory =
      arena.Allocate(sizeof(Table) + size * (sizeof(Bucket) + kLanes * sizeof(uint32_t)), need);
  if (memory == nullptr) return false;
  auto* const buckets = reinterpret_cast<Bucket*>(memory + sizeof(Table));
  auto* const entries = reinterpret_cast<std::atomic<uint32_t>*>(buckets + size);
  std::uninitialized_value_construct_n(buckets, size);
  std::uninitialized_value_construct_n(entries, size * kLanes);
  const Table* const grown = new (memory) Table{
      .mask = size - 1, .capacity = size * kLanes * 3 / 4, .buckets = buckets, .entries = entries};
  for (size_t slot = 0; slot < (old.mask + 1) * kLanes; ++slot) {
    const Bucket& bucket = old.buckets[slot / kLanes];
    if (const Key key = bucket.keys[slot % kLanes]; key != 0) {
      grown->Set(key, bucket.scores[slot % kLanes], old.entries[slot]);
    }
  }
  table_.store(grown, std::memory_order_release);
  return true;
}

}  // namespace setbve

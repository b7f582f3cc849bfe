// A shard's hash table from key to score. The const methods take no lock and may run at any
// time; the others need the shard's lock.
//
// Scores only rise and outgrown tables stay readable, so a racing read can only be too low.
#pragma once

#include <array>
#include <atomic>
#include <optional>

#include "archive/grid/arena.h"
#include "archive/records/record.h"

namespace setbve::inline grid {

class ScoreIndex {
 public:
  double ScoreAt(Key key) const {
    const Table table = Current();
    const auto [bucket, lane, found] = table.Probe(key);
    return found ? table.buckets[bucket].scores[lane].load(std::memory_order_relaxed) : kVacant;
  }

  void Prefetch(Key key) const {
    const Table table = Current();
    __builtin_prefetch(&table.buckets[key & table.mask]);
  }

  void PrefetchEntryOf(Key key) const {
    const Table table = Current();
    __builtin_prefetch(table.entries() + (key & table.mask) * kLanes);
  }

  // Without the lock, a newly added key may give entry 0.
  const std::atomic<uint32_t>* EntryOf(Key key) const {
    const Table table = Current();
    const auto [bucket, lane, found] = table.Probe(key);
    return found ? &table.entries()[bucket * kLanes + lane] : nullptr;
  }

  // Makes room for `count` keys in all, unless the arena refuses.
  bool Reserve(size_t count, Arena& arena, Need need);

  // Adds or updates a key.
  void Set(Key key, double score, uint32_t entry) { Current().Set(key, score, entry); }

 private:
  static constexpr size_t kLanes = 4;

  // A look-up nearly always reads just this one cache line. Lanes fill from the first.
  struct alignas(kCacheLine) Bucket {
    std::array<std::atomic<Key>, kLanes> keys;
    std::array<std::atomic<double>, kLanes> scores;
  };

  struct Slot {
    size_t bucket;
    size_t lane;
    bool found;
  };

  struct Table {
    Slot Probe(Key key) const {
      for (size_t bucket = key & mask;; bucket = (bucket + 1) & mask) {
        unsigned matches = 0;
        for (size_t lane = 0; lane < kLanes; ++lane) {
          matches |= unsigned{buckets[bucket].keys[lane].load(std::memory_order_relaxed) == key}
                     << lane;
        }
        if (matches != 0) return {bucket, static_cast<size_t>(std::countr_zero(matches)), true};
        if (buckets[bucket].keys.back().load(std::memory_order_relaxed) == 0) {
          return {bucket, 0, false};
        }
      }
    }
    void Set(Key key, double score, uint32_t entry) const;

    // For each lane of each bucket. They follow the buckets.
    std::atomic<uint32_t>* entries() const {
      return reinterpret_cast<std::atomic<uint32_t>*>(buckets + mask + 1);
    }

    size_t mask;
    Bucket* buckets;
  };

  Table Current() const {
    std::byte* const tagged = table_.load(std::memory_order_acquire);
    const size_t bits = reinterpret_cast<uintptr_t>(tagged) % kCacheLine;
    return {(size_t{1} << bits) - 1, reinterpret_cast<Bucket*>(tagged - bits)};
  }

  static std::byte* EmptyTable();

  // The first bucket's address plus the logarithm of their count. With a thousand shards, a
  // header for each table would cost every look-up another cache miss.
  std::atomic<std::byte*> table_ = EmptyTable();
};

}  // namespace setbve::inline grid

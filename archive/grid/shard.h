// One stripe of a grid. Any thread may call any method.
//
// Invariants:
// 1. A place's score never falls, so a stale ScoreAt can only let a doomed offer reach the lock.
// 2. An entry is never moved or removed, so its number stays good without the lock.
// 3. The contents of every stored value are pinned.
#pragma once

#include <deque>

#include "absl/functional/function_ref.h"
#include "archive/grid/score_index.h"
#include "archive/grid/stripe_lock.h"
#include "archive/grid/text_pool.h"
#include "archive/grid/weight_tree.h"
#include "suts/base/random.h"

namespace setbve::inline grid {

enum class Selection { kUniform, kFitness, kCuriosity };
inline constexpr Names<Selection, 3> kSelectionNames = {"uniform", "fitness", "curiosity"};

// Every write is stamped with the archive's epoch, so that a reader can ask what has changed.
using Epoch = uint32_t;

// A write may instead be stamped with epoch 0, and then never shows as a change.
enum class Stamp { kNow, kNever };

struct ShardSetup {
  size_t arity;
  Selection selection;
  Arena& arena;
  const std::atomic<Epoch>& epoch;
};

struct GridStats {
  uint64_t size() const { return by_validity[0] + by_validity[1] + by_validity[2]; }
  void Add(const GridStats& other);

  std::array<uint64_t, 3> by_validity{};
  double score_sum = 0;
  uint64_t writes = 0;
  uint64_t locks = 0;
  uint64_t lock_waits = 0;
};

// A pair that was drawn from a shard. The score tells whether it has been replaced since.
struct Parent {
  uint32_t entry = 0;
  double score = 0;
};

using RecordVisitor = absl::FunctionRef<void(const Record&)>;

class Shard {
 public:
  explicit Shard(const ShardSetup& setup) : setup_(setup), texts_(setup.arena) {}

  double ScoreAt(Key key) const { return index_.ScoreAt(key); }
  void Prefetch(Key key) const { index_.Prefetch(key); }
  size_t size() const { return size_.load(std::memory_order_acquire); }

  // Writing a record follows a chain of pointers. Taking each step for many keys before the
  // next lets the cache misses overlap, and keeps them out of the lock.
  static constexpr int kAnticipationSteps = 3;
  void Anticipate(Key key, int step) const;

  // Keeps the record if its place is empty or holds a lower score. `need` is for an empty place.
  Admission Offer(const Record& record, Need need);

  // Also lets a fixed order decide between equal scores, which makes merging commutative,
  // associative and idempotent.
  Admission Merge(const Record& record, Stamp stamp);

  // Draws by the grid's selection, with `floor` taken from each weight, or uniformly without one.
  // A uniform draw takes the highest score among `rivals`. Copies each parent's values.
  // REQUIRES: size() > 0.
  void Draw(std::optional<double> floor, size_t rivals, Random& random, std::span<Parent> parents,
            std::span<Value> values) const;
  Weights TotalWeights() const;

  // Updates the parents' curiosity from what became of their children.
  void Reward(std::span<const Parent> parents, std::span<const Admission> children);

  // Shows the records written in epoch `since` or later. `visit` runs under the lock, which is
  // let go after every few records; `pause` runs then.
  void ForEach(Epoch since, RecordVisitor visit, absl::FunctionRef<void()> pause) const;

  GridStats Stats() const;

 private:
  static constexpr size_t kSegmentSize = 64;

  struct Entry {
    Key key;
    double score;
    char* texts;
    std::array<uint16_t, 2> lengths;
    std::array<Sort, 2> sorts;
    Epoch written;
    float curiosity;
  };

  std::byte* SegmentOf(size_t i) const { return segments_.load()[i / kSegmentSize]; }
  // Values lie apart from entries, so that drawing a parent reads few cache lines.
  Entry& EntryAt(size_t i) const {
    return reinterpret_cast<Entry*>(SegmentOf(i))[i % kSegmentSize];
  }
  Value* ValuesAt(size_t i) const {
    std::byte* const values = SegmentOf(i) + kSegmentSize * sizeof(Entry);
    return reinterpret_cast<Value*>(values) + i % kSegmentSize * 2 * setup_.arity;
  }
  Record RecordAt(size_t i) const;

  std::unique_lock<StripeLock> Lock() const;
  // These need the lock.
  bool AddSegment(Need need);
  Admission Insert(const Record& record, Need need);
  Admission Replace(uint32_t i, const Record& record);
  bool HasRoomFor(const Pins& pins, Need need);
  void Write(uint32_t i, const Record& record, char* texts, Pins pins);
  void Reweigh(uint32_t i);

  // Every island reads this line, and only growth writes it.
  alignas(kCacheLine) ScoreIndex index_;
  std::atomic<std::byte**> segments_ = nullptr;
  const ShardSetup setup_;

  alignas(kCacheLine) mutable StripeLock lock_;
  mutable GridStats stats_;
  std::atomic<size_t> size_ = 0;
  Epoch last_written_ = 0;
  size_t segment_count_ = 0;
  TextPool texts_;
  WeightTree weights_;
  std::deque<Pins> pins_;  // By entry, as far as any has structured values.
  size_t pinned_bytes_ = 0;
  size_t charged_bytes_ = 0;  // For those, to the ledger.
};

}  // namespace setbve::inline grid

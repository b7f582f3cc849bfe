#include "archive/grid/shard.h"

#include <algorithm>
#include <cassert>

namespace setbve::inline grid {
namespace {

constexpr size_t kLeastCharge = 16 << 10;

size_t TextBytes(const Pair& pair) {
  return pair.outcomes[0].text.size() + pair.outcomes[1].text.size();
}

bool Beats(const Record& record, const Record& held) {
  if (record.score != held.score) return record.score > held.score;
  if (ComesBefore(held.pair, record.pair)) return false;
  return ComesBefore(record.pair, held.pair) || record.curiosity < held.curiosity;
}

template <typename Prefetch>
void ForEachLine(const void* start, size_t bytes, Prefetch prefetch) {
  const auto* const first = static_cast<const char*>(start);
  for (size_t offset = 0; offset < bytes; offset += kCacheLine) prefetch(first + offset);
  prefetch(first + bytes - 1);
}

void PrefetchToRead(const void* start, size_t bytes) {
  ForEachLine(start, bytes, [](const char* line) { __builtin_prefetch(line); });
}

// Also takes the lines from other cores. For plain x86-64 the compiler would only read them.
void PrefetchToWrite(const void* start, size_t bytes) {
#if defined(__x86_64__)
  ForEachLine(start, bytes, [](const char* line) { asm volatile("prefetchw (%0)" : : "r"(line)); });
#else
  ForEachLine(start, bytes, [](const char* line) { __builtin_prefetch(line, 1); });
#endif
}

}  // namespace

void GridStats::Add(const GridStats& other) {
  for (size_t i = 0; i < by_validity.size(); ++i) by_validity[i] += other.by_validity[i];
  score_sum += other.score_sum;
  writes += other.writes;
  locks += other.locks;
  lock_waits += other.lock_waits;
}

void Shard::Anticipate(Key key, int step) const {
  if (step == 0) {
    PrefetchToWrite(&lock_, 2 * kCacheLine);
    return index_.PrefetchEntryOf(key);
  }
  const auto* const entry = index_.EntryOf(key);
  const size_t i = entry == nullptr ? size() : entry->load();
  if (i == 0 || (entry == nullptr && i % kSegmentSize == 0)) return;  // It may have no memory yet.
  if (step == 1) {
    PrefetchToWrite(&EntryAt(i), sizeof(Entry));
    PrefetchToWrite(ValuesAt(i), 2 * setup_.arity * sizeof(Value));
    return;
  }
  // A new record's texts mostly follow those of the one before it.
  char*& texts = EntryAt(entry == nullptr ? i - 1 : i).texts;
  PrefetchToWrite(std::atomic_ref(texts).load(std::memory_order_relaxed),
                  (entry == nullptr ? 3 : 2) * kCacheLine);
}

Admission Shard::Offer(const Record& record, Need need) {
  const double incumbent = ScoreAt(record.key);
  if (record.score <= incumbent) return Admission::kRejected;
  if (incumbent == kVacant && setup_.arena.ledger().Refuses(need)) return Admission::kNoRoom;
  const auto lock = Lock();
  const auto* const entry = index_.EntryOf(record.key);
  if (entry == nullptr) return Insert(record, need);
  return record.score > EntryAt(*entry).score ? Replace(*entry, record) : Admission::kRejected;
}

Admission Shard::Merge(const Record& record, Stamp stamp) {
  if (record.score < ScoreAt(record.key)) return Admission::kRejected;
  const auto lock = Lock();
  const auto* const entry = index_.EntryOf(record.key);
  if (entry != nullptr && !Beats(record, RecordAt(*entry))) return Admission::kRejected;
  const Admission admission =
      entry == nullptr ? Insert(record, Need::kKnownCell) : Replace(*entry, record);
  if (WasKept(admission) && stamp == Stamp::kNever) {
    EntryAt(*index_.EntryOf(record.key)).written = 0;
  }
  return admission;
}

void Shard::Draw(std::optional<double> floor, size_t rivals, Random& random,
                 std::span<Parent> parents, std::span<Value> values) const {
  const size_t width = 2 * setup_.arity;
  assert(size() > 0 && values.size() == parents.size() * width);
  const auto lock = Lock();
  for (Parent& parent : parents) {
    parent = {
        static_cast<uint32_t>(floor ? weights_.Find(random.Unit(), *floor) : random.Below(size())),
        kVacant};
  }
  for (size_t round = 0; !floor && rivals > 1 && round < rivals; ++round) {
    Random lookahead = random;  // Gives the same draws, so that their cache misses can overlap.
    for (size_t i = 0; i < parents.size(); ++i) {
      __builtin_prefetch(&EntryAt(lookahead.Below(size())).score);
    }
    for (Parent& parent : parents) {
      const auto rival = static_cast<uint32_t>(random.Below(size()));
      const double score = EntryAt(rival).score;
      parent.entry = score > parent.score ? rival : parent.entry;
      parent.score = std::max(score, parent.score);
    }
  }
  for (const Parent& parent : parents) {
    PrefetchToRead(ValuesAt(parent.entry), width * sizeof(Value));
  }
  Value* out = values.data();
  for (Parent& parent : parents) {
    const Value* const source = ValuesAt(parent.entry);
    for (size_t i = 0; i < width; i += 2, out += 2) std::copy_n(source + i, 2, out);
    if (setup_.selection == Selection::kCuriosity) parent.score = EntryAt(parent.entry).score;
  }
}

Weights Shard::TotalWeights() const {
  const auto lock = Lock();
  return weights_.Total();
}

void Shard::Reward(std::span<const Parent> parents, std::span<const Admission> children) {
  const auto lock = Lock();
  for (size_t i = 0; i < parents.size(); ++i) {
    Entry& entry = EntryAt(parents[i].entry);
    if (entry.score != parents[i].score) continue;
    entry.curiosity += WasKept(children[i]) ? 1.0F : -0.5F;
    Reweigh(parents[i].entry);
  }
}

void Shard::ForEach(Epoch since, RecordVisitor visit, absl::FunctionRef<void()> pause) const {
  for (size_t next = 0;; pause()) {
    const auto lock = Lock();
    if (next == size() || last_written_ < since) return;
    for (const size_t end = std::min(size(), next + kSegmentSize); next < end; ++next) {
      if (EntryAt(next).written >= since) visit(RecordAt(next));
    }
  }
}

GridStats Shard::Stats() const {
  const std::lock_guard lock(lock_);
  GridStats stats = stats_;
  stats.lock_waits = lock_.waits();
  return stats;
}

Record Shard::RecordAt(size_t i) const {
  const Entry& entry = EntryAt(i);
  const Outcome first = {{entry.texts, entry.lengths[0]}, entry.sorts[0]};
  const Outcome second = {{entry.texts + entry.lengths[0], entry.lengths[1]}, entry.sorts[1]};
  return {
      entry.key, entry.score, {{ValuesAt(i), 2 * setup_.arity}, {first, second}}, entry.curiosity};
}

std::unique_lock<StripeLock> Shard::Lock() const {
  std::unique_lock lock(lock_);
  ++stats_.locks;
  return lock;
}

bool Shard::AddSegment(Need need) {
  std::byte** directory = segments_.load();
  if (segment_count_ == 0 || std::has_single_bit(segment_count_)) {  // The directory is full.
    auto* const grown = reinterpret_cast<std::byte**>(
        setup_.arena.Allocate(2 * (segment_count_ + 1) * sizeof(std::byte*), need));
    if (grown == nullptr) return false;
    std::copy_n(directory, segment_count_, grown);
    directory = grown;
  }
  directory[segment_count_] = setup_.arena.Allocate(
      kSegmentSize * (sizeof(Entry) + 2 * setup_.arity * sizeof(Value)), need);
  if (directory[segment_count_] == nullptr) return false;
  segments_.store(directory);
  ++segment_count_;
  return true;
}

Admission Shard::Insert(const Record& record, Need need) {
  const size_t i = size();
  Pins pins(record.pair.values);
  if (!HasRoomFor(pins, need) || !index_.Reserve(i + 1, setup_.arena, need)) {
    return Admission::kNoRoom;
  }
  if (i == segment_count_ * kSegmentSize && !AddSegment(need)) return Admission::kNoRoom;
  char* const texts = texts_.Allocate(TextBytes(record.pair), need);
  if (texts == nullptr) return Admission::kNoRoom;
  Write(i, record, texts, std::move(pins));
  size_.store(i + 1, std::memory_order_release);
  return Admission::kInserted;
}

Admission Shard::Replace(uint32_t i, const Record& record) {
  Pins pins(record.pair.values);
  if (!HasRoomFor(pins, Need::kKnownCell)) return Admission::kNoRoom;
  const Record old = RecordAt(i);
  assert(record.key == old.key && record.score >= old.score);
  char* texts = EntryAt(i).texts;
  if (!TextPool::SameBlock(TextBytes(old.pair), TextBytes(record.pair))) {
    texts = texts_.Allocate(TextBytes(record.pair), Need::kKnownCell);
    if (texts == nullptr) return Admission::kNoRoom;
    texts_.Free(EntryAt(i).texts, TextBytes(old.pair));
  }
  --stats_.by_validity[static_cast<size_t>(old.pair.validity())];
  stats_.score_sum -= old.score;
  Write(i, record, texts, std::move(pins));
  return Admission::kImproved;
}

bool Shard::HasRoomFor(const Pins& pins, Need need) {
  if (pinned_bytes_ + pins.bytes() <= charged_bytes_) return true;
  const size_t bytes = std::max(pins.bytes(), kLeastCharge);
  if (!setup_.arena.ledger().Charge(bytes, need)) return false;
  charged_bytes_ += bytes;
  return true;
}

void Shard::Write(uint32_t i, const Record& record, char* texts, Pins pins) {
  assert(i <= size() && record.pair.arity() == setup_.arity);
  if (!pins.empty()) {
    pins_.resize(std::max<size_t>(pins_.size(), i + 1));
    pinned_bytes_ += pins.bytes() - pins_[i].bytes();
    pins_[i] = std::move(pins);
  }
  const auto& [first, second] = record.pair.outcomes;
  std::ranges::copy(second.text, std::ranges::copy(first.text, texts).out);
  std::ranges::copy(record.pair.values, ValuesAt(i));
  last_written_ = setup_.epoch.load();
  Entry& entry = EntryAt(i);
  entry.key = record.key;
  entry.score = record.score;
  std::atomic_ref(entry.texts).store(texts, std::memory_order_relaxed);  // Anticipate reads it.
  entry.lengths = {static_cast<uint16_t>(first.text.size()),
                   static_cast<uint16_t>(second.text.size())};
  entry.sorts = {first.sort, second.sort};
  entry.written = last_written_;
  entry.curiosity = record.curiosity;
  index_.Set(record.key, record.score, i);
  ++stats_.by_validity[static_cast<size_t>(record.pair.validity())];
  stats_.score_sum += record.score;
  ++stats_.writes;
  Reweigh(i);
}

void Shard::Reweigh(uint32_t i) {
  if (setup_.selection == Selection::kUniform) return;
  const Entry& entry = EntryAt(i);
  weights_.Set(i, setup_.selection == Selection::kFitness ? entry.score : entry.curiosity);
}

}  // namespace setbve::inline grid

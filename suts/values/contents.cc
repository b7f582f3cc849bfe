#include "suts/values/contents.h"

#include <cassert>
#include <mutex>
#include <utility>

namespace setbve::inline values {
namespace {

constexpr size_t kShelves = 256;
constexpr size_t kGenerationBytes = 1 << 20;
constexpr size_t kNurseryChunk = 64 << 10;
constexpr size_t kEntryBytes = 48;
constexpr size_t kPinnedEntryBytes = 160;

thread_local Nursery* current_nursery = nullptr;

// A share of the pinned contents. Their bytes never move, so a pinned one needs no lock to read.
struct alignas(64) Shelf {
  struct Entry {
    std::string_view View() const { return {bytes.data(), bytes.size()}; }

    std::vector<char> bytes;
    size_t pins = 0;
  };

  std::mutex mutex;
  absl::flat_hash_map<Value, Entry, HandleHash> entries;
};

Shelf& ShelfOf(Value handle) {
  static auto& shelves = *new std::vector<Shelf>(kShelves);  // Pins may outlive other statics.
  return shelves[(Low(handle) >> 32) % kShelves];
}

}  // namespace

void StoreContent(Value handle, std::string_view bytes) {
  if (current_nursery != nullptr) {
    current_nursery->Store(handle, bytes);
    return;
  }
  Shelf& shelf = ShelfOf(handle);
  const std::lock_guard lock(shelf.mutex);
  Shelf::Entry& entry = shelf.entries[handle];
  if (entry.pins++ == 0) entry.bytes.assign(bytes.begin(), bytes.end());
}

std::optional<std::string_view> ContentOf(Value handle) {
  if (current_nursery != nullptr) {
    if (const auto found = current_nursery->Find(handle)) return found;
  }
  Shelf& shelf = ShelfOf(handle);
  const std::lock_guard lock(shelf.mutex);
  const auto found = shelf.entries.find(handle);
  if (found == shelf.entries.end()) return std::nullopt;
  // With a copy, the island need not come back for this lock.
  return current_nursery != nullptr ? current_nursery->Store(handle, found->second.View())
                                    : found->second.View();
}

Nursery::Scope::Scope(Nursery& nursery) : outer_(std::exchange(current_nursery, &nursery)) {}
Nursery::Scope::~Scope() { current_nursery = outer_; }

void Nursery::Sweep() {
  if (young_.bytes < kGenerationBytes) return;
  std::swap(young_, old_);
  young_ = {};
  young_.contents.reserve(old_.contents.size());
}

std::string_view Nursery::Store(Value handle, std::string_view bytes) {
  const auto [entry, is_new] = young_.contents.try_emplace(handle);
  if (!is_new) return entry->second;
  auto& chunks = young_.chunks;
  if (chunks.empty() || chunks.back().capacity() - chunks.back().size() < bytes.size()) {
    chunks.emplace_back().reserve(std::max(kNurseryChunk, bytes.size()));
  }
  std::vector<char>& chunk = chunks.back();
  chunk.insert(chunk.end(), bytes.begin(), bytes.end());
  young_.bytes += bytes.size() + kEntryBytes;
  return entry->second = {chunk.data() + chunk.size() - bytes.size(), bytes.size()};
}

std::optional<std::string_view> Nursery::Find(Value handle) {
  if (const auto found = young_.contents.find(handle); found != young_.contents.end()) {
    return found->second;
  }
  const auto found = old_.contents.find(handle);
  if (found == old_.contents.end()) return std::nullopt;
  return Store(handle, found->second);
}

void Pins::Hold(Value handle) {
  const std::optional<std::string_view> bytes =
      current_nursery != nullptr ? current_nursery->Find(handle) : std::nullopt;
  Shelf& shelf = ShelfOf(handle);
  const std::lock_guard lock(shelf.mutex);
  auto found = shelf.entries.find(handle);
  if (found == shelf.entries.end()) {
    if (!bytes) return;
    found = shelf.entries.emplace(handle, Shelf::Entry{{bytes->begin(), bytes->end()}}).first;
  }
  ++found->second.pins;
  handles_.push_back(handle);
  bytes_ += found->second.bytes.size() + kPinnedEntryBytes;
}

void Pins::Release(Value handle) {
  Shelf& shelf = ShelfOf(handle);
  const std::lock_guard lock(shelf.mutex);
  const auto found = shelf.entries.find(handle);
  assert(found != shelf.entries.end() && found->second.pins > 0);
  if (--found->second.pins == 0) shelf.entries.erase(found);
}

}  // namespace setbve::inline values

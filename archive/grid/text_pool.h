#pragma once

#include <array>
#include <cstring>

#include "archive/grid/arena.h"
#include "suts/subject/outcome.h"

namespace setbve::inline grid {

// Blocks for the texts of one shard's pairs, reused as pairs are replaced. Not thread-safe.
class TextPool {
 public:
  explicit TextPool(Arena& arena) : arena_(arena) {}

  static bool SameBlock(size_t bytes, size_t other) { return ClassOf(bytes) == ClassOf(other); }

  // Null if the arena refuses.
  char* Allocate(size_t bytes, Need need) {
    char*& head = free_[ClassOf(bytes)];
    if (char* const block = head; block != nullptr) {
      std::memcpy(static_cast<void*>(&head), block, sizeof head);
      return block;
    }
    const size_t size = SizeOf(ClassOf(bytes));
    if (fresh_.size() < size) {
      const size_t chunk = size * std::max<size_t>(kChunkBytes / size, 1);
      auto* const start = reinterpret_cast<char*>(arena_.Allocate(chunk, need));
      if (start == nullptr) return nullptr;
      fresh_ = {start, chunk};
    }
    char* const block = fresh_.data();
    fresh_ = fresh_.subspan(size);
    return block;
  }

  void Free(char* block, size_t bytes) {
    char*& head = free_[ClassOf(bytes)];
    std::memcpy(block, static_cast<const void*>(&head), sizeof head);
    head = block;
  }

 private:
  static constexpr size_t kChunkBytes = 4096;
  static constexpr size_t kSmall = 256;  // Sizes step by 16 bytes up to here, then by this much.
  static constexpr size_t kSmallClasses = kSmall / 16;

  static constexpr size_t ClassOf(size_t bytes) {
    return bytes < kSmall ? bytes / 16 : kSmallClasses - 1 + bytes / kSmall;
  }
  static constexpr size_t SizeOf(size_t size_class) {
    return size_class < kSmallClasses ? (size_class + 1) * 16
                                      : (size_class - kSmallClasses + 2) * kSmall;
  }

  Arena& arena_;
  std::span<char> fresh_;
  std::array<char*, kSmallClasses + 2 * kMaxTextBytes / kSmall> free_{};  // Linked through blocks.
};

}  // namespace setbve::inline grid

// All the archive's memory. Any thread may call any method.
//
// Nothing is freed or moved before the arena dies, so a reader without a lock never dangles.
#pragma once

#include <atomic>
#include <cstddef>
#include <limits>
#include <mutex>
#include <span>
#include <vector>

namespace setbve {

inline constexpr size_t kCacheLine = 64;

// What memory is wanted for. As the limit nears, the first of these is refused first.
enum class Need { kNewCell, kAdjacentPair, kKnownCell };

class Arena {
 public:
  static constexpr size_t kUnlimited = std::numeric_limits<size_t>::max();

  explicit Arena(size_t limit = kUnlimited) : limit_(limit) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  // Zeroed and aligned to a cache line, or null if `need` has had its share.
  std::byte* Allocate(size_t bytes, Need need);

  // Counts memory that is taken from elsewhere for good. False if `need` has had its share.
  bool Charge(size_t bytes, Need need);

  // Whether such a request has failed. Lets doomed offers stay away from the locks.
  bool Refuses(Need need) const {
    return static_cast<int>(need) < needs_refused_.load(std::memory_order_relaxed);
  }

  size_t used() const { return used_.load(std::memory_order_relaxed); }

 private:
  bool Fits(size_t bytes, Need need) const;
  void Refuse(Need need);
  bool MapRegion(size_t at_least);

  const size_t limit_;
  std::atomic<int> needs_refused_ = 0;

  alignas(kCacheLine) std::mutex mutex_;
  std::atomic<size_t> used_ = 0;
  std::vector<std::span<std::byte>> regions_;
  std::span<std::byte> unused_;
};

}  // namespace setbve

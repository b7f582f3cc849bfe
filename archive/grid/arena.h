// The memory of the shards on one NUMA node. Any thread may call any method.
//
// Nothing is freed or moved before the arena dies, so a reader without a lock never dangles.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "archive/grid/ledger.h"

namespace setbve::inline grid {

class Arena {
 public:
  static constexpr int kAnyNode = -1;

  // `node` is the kernel's number.
  Arena(Ledger& ledger, int node) : ledger_(ledger), node_(node) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  // Zeroed and aligned to a cache line, or null if `need` has had its share.
  std::byte* Allocate(size_t bytes, Need need);

  Ledger& ledger() const { return ledger_; }

 private:
  bool MapRegion(size_t at_least);

  Ledger& ledger_;
  const int node_;

  alignas(kCacheLine) std::mutex mutex_;
  std::vector<std::span<std::byte>> regions_;
  std::span<std::byte> unused_;
};

}  // namespace setbve::inline grid

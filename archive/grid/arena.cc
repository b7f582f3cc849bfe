#include "archive/grid/arena.h"

#include <linux/mempolicy.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <bitset>
#include <memory>

namespace setbve::inline grid {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kRegionBytes = size_t{64} << 20;

// A preference, so a full node spills over to the others. Where it is refused, memory stays on the
// node that first touches it.
void PreferNode(void* start, size_t size, size_t node) {
  std::bitset<1024> nodes;
  if (node >= nodes.size()) return;
  nodes.set(node);
  syscall(SYS_mbind, start, size, MPOL_PREFERRED, &nodes, nodes.size() + 1, 0);
}

}  // namespace

Arena::~Arena() {
  for (const std::span<std::byte> region : regions_) munmap(region.data(), region.size());
}

std::byte* Arena::Allocate(size_t bytes, Need need) {
  bytes = (bytes + kCacheLine - 1) / kCacheLine * kCacheLine;
  const std::lock_guard lock(mutex_);
  if (!ledger_.Charge(bytes, need) || (unused_.size() < bytes && !MapRegion(bytes))) {
    ledger_.Refuse(need);
    return nullptr;
  }
  std::byte* const start = unused_.data();
  unused_ = unused_.subspan(bytes);
  return start;
}

bool Arena::MapRegion(size_t at_least) {
  const size_t usable = std::max(at_least, kRegionBytes);
  size_t size = usable + kHugePage;
  void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) return false;
  regions_.emplace_back(static_cast<std::byte*>(start), size);
  // The search reads the archive at random, and small pages would miss the TLB every time.
  madvise(start, size, MADV_HUGEPAGE);
  if (node_ != kAnyNode) PreferNode(start, size, node_);
  // The old region's last huge page is resident, used or not.
  ledger_.WriteOff(unused_.size() % kHugePage);
  unused_ = {static_cast<std::byte*>(std::align(kHugePage, usable, start, size)), usable};
  return true;
}

}  // namespace setbve::inline grid

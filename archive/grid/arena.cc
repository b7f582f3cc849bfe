#include "archive/grid/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <memory>

namespace setbve {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kRegionBytes = size_t{64} << 20;
constexpr std::array<size_t, 3> kPercentOfLimit = {80, 94, 100};  // In the order of Need.

}  // namespace

Arena::~Arena() {
  for (const std::span<std::byte> region : regions_) munmap(region.data(), region.size());
}

std::byte* Arena::Allocate(size_t bytes, Need need) {
  bytes = (bytes + kCacheLine - 1) / kCacheLine * kCacheLine;
  const std::lock_guard lock(mutex_);
  if (!Fits(bytes, need) || (unused_.size() < bytes && !MapRegion(bytes))) {
    Refuse(need);
    return nullptr;
  }
  used_.store(used() + bytes, std::memory_order_relaxed);
  std::byte* const start = unused_.data();
  unused_ = unused_.subspan(bytes);
  return start;
}

bool Arena::Charge(size_t bytes, Need need) {
  const std::lock_guard lock(mutex_);
  if (!Fits(bytes, need)) {
    Refuse(need);
    return false;
  }
  used_.store(used() + bytes, std::memory_order_relaxed);
  return true;
}

bool Arena::Fits(size_t bytes, Need need) const {
  return used() + bytes <= limit_ / 100 * kPercentOfLimit[static_cast<int>(need)];
}

void Arena::Refuse(Need need) {
  needs_refused_ = std::max<int>(needs_refused_, static_cast<int>(need) + 1);
}

bool Arena::MapRegion(size_t at_least) {
  const size_t usable = std::max(at_least, kRegionBytes);
  size_t size = usable + kHugePage;
  void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) return false;
  regions_.emplace_back(static_cast<std::byte*>(start), size);
  // The search reads the archive at random, and small pages would miss the TLB every time.
  madvise(start, size, MADV_HUGEPAGE);
  // The old region's last huge page is resident, used or not.
  used_.store(used() + unused_.size() % kHugePage, std::memory_order_relaxed);
  unused_ = {static_cast<std::byte*>(std::align(kHugePage, usable, start, size)), usable};
  return true;
}

}  // namespace setbve

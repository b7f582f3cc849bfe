#include "suts/process/footprint.h"

#include <mutex>

namespace setbve::inline process {
namespace {

std::mutex footprint_mutex;  // For writers.
std::atomic<uint64_t> largest_worker = 0;
std::atomic<uint64_t> worker_growth = uint64_t{512} << 20;

}  // namespace

uint64_t WeighWorker(const Child& worker) {
  const uint64_t bytes = worker.ResidentBytes();
  const std::lock_guard lock(footprint_mutex);
  largest_worker = std::max<uint64_t>(largest_worker, bytes);
  return bytes;
}

uint64_t LargestWorker() { return largest_worker; }

uint64_t WorkerGrowth() { return worker_growth; }

void LimitWorkerGrowth(uint64_t bytes) {
  const std::lock_guard lock(footprint_mutex);
  worker_growth = std::min<uint64_t>(worker_growth, bytes);
}

}  // namespace setbve::inline process

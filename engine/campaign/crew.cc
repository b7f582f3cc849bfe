#include "engine/campaign/crew.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace setbve {
namespace {

// A subject that runs in process must be able to recurse as deeply on any island as on the calling
// thread. oneTBB's own size is a fixed 4 MiB.
size_t IslandStackBytes() {
  constexpr size_t kForScheduler = 256 << 10;  // Its frames, and thread-local variables.
  size_t callers = 8 << 20;
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstacksize(&attributes, &callers);
    pthread_attr_destroy(&attributes);
  }
  // Under `ulimit -s unlimited` the caller has terabytes, which cannot be set aside for each
  // thread.
  if (callers > size_t{4} << 30) callers = 256 << 20;
  return std::max(callers + kForScheduler,
                  tbb::global_control::active_value(tbb::global_control::thread_stack_size));
}

}  // namespace

struct Crew::Scheduler {
  // It has no effect if the user's program has already started oneTBB's threads.
  tbb::global_control stack_size{tbb::global_control::thread_stack_size, IslandStackBytes()};
  std::optional<tbb::global_control> thread_limit;
  tbb::task_arena arena;
};

Crew::Crew(size_t size) : size_(size), scheduler_(std::make_unique<Scheduler>()) {
  // An arena alone gets no more threads than there are CPUs. The limit is for the whole process,
  // which may be a user's, so it is never lowered.
  if (std::cmp_greater(size, tbb::info::default_concurrency())) {
    scheduler_->thread_limit.emplace(tbb::global_control::max_allowed_parallelism, size);
  }
  scheduler_->arena.initialize(static_cast<int>(size));
}

Crew::~Crew() = default;

void Crew::RunEach(absl::FunctionRef<void(size_t)> task) {
  // A subject may use oneTBB itself. While it waits there, its thread must not take up an island.
  const auto isolated = [&](size_t i) { tbb::this_task_arena::isolate([&] { task(i); }); };
  scheduler_->arena.execute(
      [&] { tbb::parallel_for(size_t{0}, size_, isolated, tbb::simple_partitioner()); });
}

}  // namespace setbve

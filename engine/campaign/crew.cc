#include "engine/campaign/crew.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <optional>
#include <utility>

namespace setbve {

struct Crew::Scheduler {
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

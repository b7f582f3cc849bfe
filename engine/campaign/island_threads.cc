#include "engine/campaign/island_threads.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

namespace setbve::inline campaign {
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

std::vector<Berth> BerthsOf(size_t islands) {
  // Reading the topology takes a while, which a scan's many short runs on one thread are spared.
  return PlaceIslands(islands > 1 ? UsableNodes() : std::vector<NumaNode>(), islands, getpid());
}

}  // namespace

std::vector<NumaNode> UsableNodes() {
  std::vector<NumaNode> nodes;
  for (const int id : tbb::info::numa_nodes()) {
    const int cpus = tbb::info::default_concurrency(id);
    if (cpus > 0) nodes.push_back({id, static_cast<size_t>(cpus)});
  }
  return nodes;
}

std::vector<int> HomeNodes(size_t islands) {
  std::vector<int> homes;
  for (const Berth& berth : BerthsOf(islands)) {
    if (berth.node == NumaNode::kUnknown) break;
    // oneTBB's numbers are its own, so a thread goes there and asks.
    unsigned node = 0;
    tbb::task_arena(tbb::task_arena::constraints(berth.node, 1)).execute([&] {
      getcpu(nullptr, &node);
    });
    homes.insert(homes.end(), berth.size, static_cast<int>(node));
  }
  return homes;
}

struct IslandThreads::Scheduler {
  struct Team {
    // The calling thread works in the first arena.
    explicit Team(const Berth& its_berth)
        : berth(its_berth),
          arena(tbb::task_arena::constraints(berth.node, static_cast<int>(berth.size)),
                berth.first == 0 ? 1 : 0) {}

    void Run(absl::FunctionRef<void(size_t)> task) const {
      // A subject may use oneTBB itself. While it waits there, its thread must not take an island.
      const auto isolated = [&](size_t i) { tbb::this_task_arena::isolate([&] { task(i); }); };
      tbb::parallel_for(berth.first, berth.first + berth.size, isolated, tbb::simple_partitioner());
    }

    Berth berth;
    tbb::task_arena arena;
    tbb::task_group group;
  };

  // It has no effect if the user's program has already started oneTBB's threads.
  tbb::global_control stack_size{tbb::global_control::thread_stack_size, IslandStackBytes()};
  std::optional<tbb::global_control> thread_limit;
  std::deque<Team> teams;
};

IslandThreads::IslandThreads(size_t size) : scheduler_(std::make_unique<Scheduler>()) {
  // An arena alone gets no more threads than there are CPUs. The limit is for the whole process,
  // which may be a user's, so it is never lowered.
  if (std::cmp_greater(size, tbb::info::default_concurrency())) {
    scheduler_->thread_limit.emplace(tbb::global_control::max_allowed_parallelism, size);
  }
  for (const Berth& berth : BerthsOf(size)) scheduler_->teams.emplace_back(berth);
}

IslandThreads::~IslandThreads() = default;

void IslandThreads::RunEach(absl::FunctionRef<void(size_t)> task) {
  for (Scheduler::Team& team : scheduler_->teams) {
    if (team.berth.first == 0) continue;
    team.arena.execute([&] { team.group.run([&] { team.Run(task); }); });
  }
  std::exception_ptr failure;
  for (Scheduler::Team& team : scheduler_->teams) {
    try {
      team.arena.execute([&] {
        if (team.berth.first == 0) team.Run(task);
        team.group.wait();
      });
    } catch (...) {
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace setbve::inline campaign

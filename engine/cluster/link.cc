#include "engine/cluster/link.h"

#include <dlfcn.h>

#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/base/text.h"

namespace setbve::inline cluster {
namespace {

// The count that a launcher has put in this variable, and 1 without one.
int64_t LaunchedCount(const char* variable) {
  const char* const count = std::getenv(variable);
  return count == nullptr ? 1 : std::max(std::strtol(count, nullptr, 10), 1L);
}

// The ranks of a job that Open MPI can join. Any other job would be runs that know nothing of
// each other.
int64_t JoinableRanks() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return LaunchedCount("OMPI_COMM_WORLD_SIZE");
  const int64_t slurm_tasks = LaunchedCount("SLURM_STEP_NUM_TASKS");
  if (slurm_tasks > 1 && std::getenv("PMIX_RANK") != nullptr) return slurm_tasks;
  for (const char* variable : {"PMI_SIZE", "MV2_COMM_WORLD_SIZE"}) {
    if (const int64_t ranks = LaunchedCount(variable); ranks > 1) {
      throw UsageError(
          "%s is %d, so the launcher of MPICH or a related MPI started this job, and its ranks "
          "would run apart; use Open MPI's mpirun, or unset %s to make separate runs",
          variable, ranks, variable);
    }
  }
  // A batch of separate runs is a fair use of these launchers.
  if (slurm_tasks > 1 || LaunchedCount("MPI_LOCALNRANKS") > 1) {
    Warn("the tasks of this job run apart; to make one run of them, use Open MPI's mpirun");
  }
  return 1;
}

}  // namespace

size_t RanksOnThisMachine() { return LaunchedCount("OMPI_COMM_WORLD_LOCAL_SIZE"); }

std::unique_ptr<Link> JoinJob() {
  const int64_t ranks = JoinableRanks();
  if (ranks == 1) return nullptr;
  const std::optional<std::string> path = FindInstalled("setbve-mpi.so");
  if (!path) {
    throw UsageError(
        "this setbve was built without MPI; install libopenmpi-dev, and build it again");
  }
  // Open MPI's own plug-ins need its symbols to be global.
  void* const plugin = dlopen(path->c_str(), RTLD_NOW | RTLD_GLOBAL);
  if (plugin == nullptr) throw UsageError("%s; install Open MPI", Printable(dlerror()));
  std::unique_ptr<Link> link(reinterpret_cast<Link* (*)()>(dlsym(plugin, "SetbveJoinJob"))());
  if (!link) {
    throw UsageError("this MPI cannot be called from a second thread; use Open MPI 4 or later");
  }
  if (link->size() != ranks) {
    throw UsageError("%d ranks were started, but MPI joined %d; use Open MPI's mpirun", ranks,
                     link->size());
  }
  return link;
}

}  // namespace setbve::inline cluster

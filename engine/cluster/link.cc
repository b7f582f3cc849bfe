#include "engine/cluster/link.h"

#include <dlfcn.h>

#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/base/text.h"

namespace setbve {

size_t RanksOnThisMachine() {
  const char* const count = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return count == nullptr ? 1 : std::max(std::strtol(count, nullptr, 10), 1L);
}

std::unique_ptr<Link> JoinJob() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr && std::getenv("PMIX_RANK") != nullptr) {
    size = std::getenv("SLURM_STEP_NUM_TASKS");
  }
  if (size == nullptr || std::string_view(size) == "1") return nullptr;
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
  return link;
}

}  // namespace setbve

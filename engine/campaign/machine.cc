#include "engine/campaign/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <set>

#include "absl/strings/str_split.h"

namespace setbve::inline campaign {
namespace {

namespace fs = std::filesystem;

// The process's cgroups for `controller`, with their ancestors, since a limit may be on any.
std::vector<fs::path> Cgroups(const fs::path& root, std::string_view controller) {
  std::vector<fs::path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    // The last field is a path, which may have colons of its own.
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() < 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    if (!fields[1].empty() && std::ranges::count(controllers, controller) == 0) continue;
    folders.push_back(root / "sys/fs/cgroup" / fields[1]);
    for (const fs::path& part : fs::path(fields[2]).relative_path()) {
      folders.push_back(folders.back() / part);
    }
  }
  return folders;
}

// Infinity for a missing file, "max" or -1.
double ReadLimit(const fs::path& file, int field = 0) {
  std::ifstream stream(file);
  double limit = 0;
  for (int i = 0; i <= field; ++i) stream >> limit;
  return stream && limit > 0 ? limit : INFINITY;
}

std::vector<size_t> AllowedCpus() {
  std::array<cpu_set_t, 8> allowed{};  // One set holds only 1,024 CPUs.
  sched_getaffinity(0, sizeof allowed, allowed.data());
  std::vector<size_t> cpus;
  for (size_t cpu = 0; cpu < 8 * sizeof allowed; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof allowed, allowed.data())) cpus.push_back(cpu);
  }
  return cpus;
}

}  // namespace

size_t UsableCpus(const fs::path& root) {
  auto cpus = static_cast<double>(AllowedCpus().size());
  for (const fs::path& group : Cgroups(root, "cpu")) {
    // fmin passes over the NaN of a missing quota and period.
    cpus = std::fmin(cpus, ReadLimit(group / "cpu.max") / ReadLimit(group / "cpu.max", 1));
    cpus = std::fmin(
        cpus, ReadLimit(group / "cpu.cfs_quota_us") / ReadLimit(group / "cpu.cfs_period_us"));
  }
  return static_cast<size_t>(std::max(std::ceil(cpus), 1.0));
}

size_t UsableCores(const fs::path& root) {
  std::set<std::string> cores;
  for (const size_t cpu : AllowedCpus()) {
    std::string siblings = std::to_string(cpu);
    std::ifstream(root / "sys/devices/system/cpu" / ("cpu" + siblings) /
                  "topology/thread_siblings_list") >>
        siblings;
    cores.insert(siblings);
  }
  return std::min(cores.size(), UsableCpus(root));
}

uint64_t UsableMemory(const fs::path& root) {
  auto bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  for (const fs::path& group : Cgroups(root, "memory")) {
    bytes = std::min(
        {bytes, ReadLimit(group / "memory.max"), ReadLimit(group / "memory.limit_in_bytes")});
  }
  return static_cast<uint64_t>(bytes);
}

}  // namespace setbve::inline campaign

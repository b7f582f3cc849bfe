#pragma once

#include <unistd.h>

#include <cstdint>
#include <fstream>
#include <string>

namespace setbve::inline base {

// The memory that a process occupies now, or 0 if it is gone.
inline uint64_t ResidentBytes(pid_t process = getpid()) {
  uint64_t total_pages = 0;
  uint64_t resident_pages = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> total_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

}  // namespace setbve::inline base

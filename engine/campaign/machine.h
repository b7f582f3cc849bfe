// What this process may use, by affinity and by cgroup (version 1 or 2).
#pragma once

#include <cstdint>
#include <filesystem>

namespace setbve::inline campaign {

// `root` is where /proc and /sys are found.
size_t UsableCpus(const std::filesystem::path& root = "/");
size_t UsableCores(const std::filesystem::path& root = "/");  // Hyperthreads count as one.
uint64_t UsableMemory(const std::filesystem::path& root = "/");

}  // namespace setbve::inline campaign

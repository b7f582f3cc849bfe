#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace setbve::inline base {

// One of the program's private files: beside it in a build, and under libexec once installed.
inline std::optional<std::string> FindInstalled(const char* name) {
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  for (const char* relative : {".", SETBVE_LIBEXEC_FROM_BIN}) {
    if (std::filesystem::exists(folder / relative / name)) return folder / relative / name;
  }
  return std::nullopt;
}

}  // namespace setbve::inline base

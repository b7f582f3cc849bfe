// Paths compared by their whole components, so that /repo holds /repo/a but not /repo-deps.
#pragma once

#include <algorithm>
#include <filesystem>

namespace setbve::inline base {

// Whether `path` is `folder` or lies below it, as they are spelled. `folder` has no final slash.
inline bool IsWithin(const std::filesystem::path& path, const std::filesystem::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

// Absolute, and past every link that can be followed.
inline std::filesystem::path RealPath(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path whole = std::filesystem::absolute(path, error);
  const std::filesystem::path real = std::filesystem::weakly_canonical(whole, error);
  return error ? whole.lexically_normal() : real;
}

// The same place below `to`, if `path` leads into `from`; otherwise `path` itself. Both folders
// are real paths. Links within `from` are not followed, since those in `to` may lead elsewhere.
inline std::filesystem::path Relocated(const std::filesystem::path& path,
                                       const std::filesystem::path& from,
                                       const std::filesystem::path& to) {
  std::error_code empty;
  for (const std::filesystem::path& whole :
       {std::filesystem::absolute(path, empty).lexically_normal(), RealPath(path)}) {
    // One folder may hold the other.
    if (IsWithin(whole, to) && !IsWithin(from, to)) return path;
    if (whole == from || whole == from / "") return to;
    if (IsWithin(whole, from)) return to / whole.lexically_relative(from);
  }
  return path;
}

}  // namespace setbve::inline base

// Files that setbve makes for itself, in $XDG_CACHE_HOME/setbve. Any may be deleted between runs.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace setbve::inline base {

// Where temporary files go. Throws std::runtime_error unless one can be made there.
std::filesystem::path TemporaryFolder();

// These throw UsageError.
void RequireWritableCache();
void RequireCacheForLibraries();

// The path for `key`, which may or may not exist yet.
std::filesystem::path CachePath(std::string_view key, std::string_view extension);

void WriteAtomically(const std::filesystem::path& path, std::string_view content);

// A file with this content.
std::string Cached(std::string_view content, std::string_view extension);

// A folder with these files, each a name and its content.
std::filesystem::path CachedFolder(const std::map<std::string_view, std::string_view>& files);

}  // namespace setbve::inline base

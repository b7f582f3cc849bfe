#include "engine/ci/neighbours.h"

#include <algorithm>
#include <filesystem>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

constexpr size_t kMostBytesSearched = 4 << 20;

std::vector<std::string_view> NamesIn(std::string_view text) {
  const auto is_in_name = [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c);
  };
  std::vector<std::string_view> names;
  for (const auto* at = text.begin();
       (at = std::find_if(at, text.end(), is_in_name)) != text.end();) {
    const auto* const end = std::find_if_not(at, text.end(), is_in_name);
    names.emplace_back(std::exchange(at, end), end);
  }
  return names;
}

// A word that an import of the file has.
std::string KeywordOf(const std::filesystem::path& file) {
  std::string stem = file.stem();
  if (stem == "__init__" || stem == "index") {
    stem = std::filesystem::absolute(file).lexically_normal().parent_path().filename();
  }
  const std::vector<std::string_view> names = NamesIn(stem);
  return names.empty() ? stem
                       : std::string(*std::ranges::max_element(names, {}, &std::string_view::size));
}

// For each keyword, the files that have it.
struct Index {
  Index(std::span<const SourceFile> sources, const absl::flat_hash_set<std::string>& keywords) {
    for (size_t i = 0; i < sources.size(); ++i) {
      try {
        Add(i, ReadFile(sources[i].path, kMostBytesSearched), keywords);
      } catch (const UsageError&) {
        continue;  // Discovery will say what is wrong with it.
      }
    }
  }

  void Add(size_t file, std::string_view text, const absl::flat_hash_set<std::string>& keywords) {
    for (const std::string_view line : Split(text, '\n')) {
      const std::vector<std::string_view> names = NamesIn(line);
      const bool imports = std::ranges::any_of(names,
                                               [](std::string_view name) {
                                                 return name == "import" || name == "require" ||
                                                        name == "include" || name == "export";
                                               }) ||
                           absl::StrContains(std::string(line), "} from ");
      for (const std::string_view name : names) {
        const std::string word(name);
        if (keywords.contains(word)) (imports ? importers : mentioners)[word].push_back(file);
      }
    }
  }

  absl::flat_hash_map<std::string, std::vector<size_t>> importers;
  absl::flat_hash_map<std::string, std::vector<size_t>> mentioners;
};

}  // namespace

std::vector<SourceFile> NeighboursOf(std::span<const std::string> changed,
                                     std::span<const SourceFile> sources) {
  absl::flat_hash_set<std::string> keywords;
  for (const std::string& file : changed) keywords.insert(KeywordOf(file));
  for (const SourceFile& file : sources) keywords.insert(KeywordOf(file.path));
  Index index(sources, keywords);

  std::vector<SourceFile> found;
  absl::flat_hash_set<std::string> seen(changed.begin(), changed.end());
  const auto take = [&](std::vector<size_t>& files) {
    for (const size_t i : std::exchange(files, {})) {
      if (seen.insert(sources[i].path).second) found.push_back(sources[i]);
    }
  };
  size_t followed = 0;
  for (auto* const first_step : {&index.importers, &index.mentioners}) {
    for (const std::string& file : changed) take((*first_step)[KeywordOf(file)]);
    for (; followed < found.size(); ++followed) {
      if (!found[followed].is_test) take(index.importers[KeywordOf(found[followed].path)]);
    }
  }
  return found;
}

std::set<std::string> ImportedAmong(std::span<const std::string> files,
                                    std::span<const SourceFile> sources) {
  if (files.empty()) return {};
  absl::flat_hash_set<std::string> keywords;
  for (const std::string& file : files) keywords.insert(KeywordOf(file));
  // A test is often named after the file that it tests, and the import is then of that.
  for (const SourceFile& source : sources) {
    if (!source.is_test) keywords.erase(KeywordOf(source.path));
  }
  Index index(sources, keywords);
  std::set<std::string> imported;
  for (const std::string& file : files) {
    if (!std::ranges::all_of(index.importers[KeywordOf(file)],
                             [&](size_t i) { return sources[i].is_test; })) {
      imported.insert(file);
    }
  }
  return imported;
}

}  // namespace setbve::ci

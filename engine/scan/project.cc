#include "engine/scan/project.h"

#include <filesystem>
#include <future>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/languages/language.h"
#include "suts/languages/reading_progress.h"
#include "suts/loading/load_subject.h"

namespace setbve::scan {
namespace {

constexpr double kReadersShare = 0.9;  // Of the time. The rest is for the fingerprints.

std::string SubjectOf(const Definition& definition) {
  return definition.file + (definition.name.empty() ? "" : ":") + definition.name;
}

// Which definitions can reach which.
class Graph {
 public:
  explicit Graph(std::span<const Definition> definitions) : nodes_(definitions.size()) {
    absl::flat_hash_map<std::string, size_t> places;
    for (size_t i = 0; i < definitions.size(); ++i) places.emplace(SubjectOf(definitions[i]), i);
    for (size_t i = 0; i < definitions.size(); ++i) {
      const Definition& definition = definitions[i];
      nodes_[i].code = HashOf(HashText(definition.name), HashText(definition.fingerprint));
      nodes_[i].position = HashOf(nodes_[i].code, definition.line);
      for (const std::string& used : definition.uses) {
        if (places.contains(used)) nodes_[i].uses.push_back(places[used]);
      }
    }
  }

  // These are sums, so the order of the visits does not matter.
  void Fingerprint(size_t start, Target& target) const {
    std::vector<bool> seen(nodes_.size());
    for (std::vector<size_t> waiting = {start}; !waiting.empty();) {
      const size_t i = waiting.back();
      waiting.pop_back();
      if (seen[i]) continue;
      seen[i] = true;
      target.fingerprint += nodes_[i].code;
      target.layout += nodes_[i].position;
      waiting.insert(waiting.end(), nodes_[i].uses.begin(), nodes_[i].uses.end());
    }
  }

 private:
  struct Node {
    uint64_t code = 0;
    uint64_t position = 0;
    std::vector<size_t> uses;
  };

  std::vector<Node> nodes_;
};

using Reader = decltype(Language::discover);

std::vector<Definition> Read(Reader reader, const SubjectSpec& spec,
                             std::span<const SourceFile> files, const Deadline& deadline) {
  std::vector<Definition> definitions;
  try {
    return reader(spec, files, deadline);
  } catch (const UsageError& error) {  // The other languages' files can still be explored.
    for (const SourceFile& file : files) {
      if (!file.is_test) definitions.push_back({.file = file.path, .reason = error.what()});
    }
  }
  return definitions;
}

std::vector<Definition> ReadAll(std::span<const SourceFile> files, const SubjectSpec& spec,
                                const Deadline& deadline) {
  // Languages that share a reader, as C and C++ do, may call each other.
  std::map<Reader, std::vector<SourceFile>> by_reader;
  for (const SourceFile& file : files) {
    const std::string name = std::filesystem::path(file.path).filename();
    by_reader[LanguageOf(name)->discover].push_back(file);
  }
  // At once, so that no language uses up the time of another.
  std::vector<std::future<std::vector<Definition>>> readings;
  for (const auto& [reader, some] : by_reader) {
    if (std::ranges::all_of(some, &SourceFile::is_test)) continue;
    readings.push_back(
        std::async(std::launch::async, Read, reader, std::cref(spec), std::span(some), deadline));
  }
  std::vector<Definition> definitions;
  for (auto& reading : readings) std::ranges::move(reading.get(), std::back_inserter(definitions));
  return definitions;
}

// `origins` has the definition of each target. A file that the time does not last for is unread.
void AddFingerprints(std::vector<Target>& targets, std::span<const size_t> origins,
                     const Graph& graph, const Deadline& deadline) {
  const ReadingProgress progress;
  std::set<std::string> unread;
  for (size_t i = 0; i < targets.size(); ++i) {
    Target& target = targets[i];
    if (target.subject != target.source && deadline.Passed()) {
      unread.insert(target.source);
      continue;
    }
    progress.Show(absl::StrFormat("%s of %s functions", WithCommas(i), WithCommas(targets.size())));
    graph.Fingerprint(origins[i], target);
  }
  std::erase_if(targets, [&](const Target& target) { return unread.contains(target.source); });
  for (const std::string& file : unread) {
    targets.push_back({.subject = file, .source = file, .reason = kUnreadInTime});
  }
}

}  // namespace

Scope ScopeOf(std::span<const std::string> paths) {
  Scope scope;
  std::vector<std::string> places;
  std::vector<std::string> homes;  // Of the functions that are named.
  for (const std::string& path : paths) {
    const Language* const language = LanguageOf(path);
    if (std::error_code unreadable; language == nullptr ||
                                    std::filesystem::exists(path, unreadable) ||
                                    path.find(':') == std::string::npos) {
      places.push_back(path);
    } else {
      scope.named.insert(CanonicalName(path));
      homes.push_back(Locate(*language, path).container);
    }
  }
  scope.sources = FindSources(places);
  for (const SourceFile& file : scope.sources.files) {
    if (!file.is_test) scope.whole.insert(file.path);
  }
  if (!homes.empty()) {
    places.insert(places.end(), homes.begin(), homes.end());
    scope.sources = FindSources(places);
  }
  return scope;
}

Project Discover(Scope scope, const SubjectSpec& spec, const Deadline& deadline) {
  auto [sources, whole, named] = std::move(scope);
  const Deadline for_readers = {After((deadline.time - Clock::now()) * kReadersShare),
                                deadline.stop};
  const std::vector<Definition> definitions = ReadAll(sources.files, spec, for_readers);
  std::vector<size_t> origins;
  Project project = {.exclusions = std::move(sources.exclusions), .whole = whole};
  for (size_t i = 0; i < definitions.size(); ++i) {
    const Definition& definition = definitions[i];
    Target target = {SubjectOf(definition), definition.file,  definition.line,
                     definition.reason,     definition.calls, definition.options};
    const bool is_named = named.erase(target.subject) > 0;
    if (definition.name.empty()) {
      std::erase_if(named,
                    [&](std::string_view name) { return name.starts_with(target.source + ":"); });
    } else if (!is_named && (!definition.is_function || !whole.contains(definition.file))) {
      continue;
    }
    if (!is_named && !definition.opt_in.empty()) target.reason = definition.opt_in;
    if (is_named) target.reason.clear();  // Options may give what the source lacks.
    origins.push_back(i);
    project.targets.push_back(std::move(target));
  }
  if (!named.empty()) {
    throw UsageError("there is no function %s; check the name", Quoted(*named.begin()));
  }
  AddFingerprints(project.targets, origins, Graph(definitions), deadline);
  std::ranges::stable_sort(project.targets, {}, [](const Target& target) {
    return std::tie(target.source, target.line);
  });
  return project;
}

}  // namespace setbve::scan

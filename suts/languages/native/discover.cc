#include "suts/languages/native/discover.h"

#include <set>

#include "suts/base/cache.h"
#include "suts/languages/native/build/finder_launch.h"
#include "suts/languages/reading_progress.h"
#include "suts/values/json_tree.h"

namespace setbve::native {
namespace {

// The flags for each path, as far as half of the time lasts.
JsonTree FlagsOf(const SubjectSpec& spec, std::span<const SourceFile> files,
                 const Deadline& deadline) {
  const Deadline halfway = {After((deadline.time - Clock::now()) / 2), deadline.stop};
  const ReadingProgress progress;
  std::set<std::string> folders;
  for (const SourceFile& file : files) {
    const std::filesystem::path folder = std::filesystem::absolute(file.path).parent_path();
    folders.insert({folder, folder.parent_path()});
  }
  JsonTree all = JsonTree::object();
  for (const SourceFile& file : files) {
    if (halfway.Passed()) break;
    progress.Show("the flags of " + file.path);
    std::vector<std::string> flags = FlagsToRead(spec, file.path);
    // A test is never built, so a guess at where its headers are does no harm.
    for (const std::string& folder : folders) {
      if (file.is_test) flags.push_back("-iquote" + folder);
    }
    all[file.path] = flags;
  }
  return all;
}

void IntroduceNeighbours(std::vector<Definition>& definitions) {
  std::map<std::string, std::vector<Definition*>> by_file;
  for (Definition& each : definitions) {
    if (each.is_function && each.reason.empty() && each.opt_in.empty()) {
      by_file[each.file].push_back(&each);
    }
  }
  for (const auto& [file, functions] : by_file) {
    JsonTree facts;
    for (const Definition* function : functions) facts["neighbours"].push_back(function->name);
    for (Definition* function : functions) function->calls.push_back(facts.dump());
  }
}

Launch FinderFor(const SubjectSpec& spec, std::span<const SourceFile> files,
                 const Deadline& deadline) {
  Launch finder = FinderLaunch();
  const std::string flags =
      FlagsOf(spec, files, deadline).dump(-1, ' ', false, JsonTree::error_handler_t::replace);
  finder.command.push_back(Cached(flags, ".json"));
  return finder;
}

}  // namespace

std::vector<Definition> DiscoverNative(const SubjectSpec& spec, std::span<const SourceFile> files,
                                       const Deadline& deadline) {
  std::vector<Definition> definitions =
      DiscoverWith(FinderFor(spec, files, deadline), files, deadline);
  IntroduceNeighbours(definitions);
  return definitions;
}

std::vector<Outline> OutlineNative(const SubjectSpec& spec, std::span<const SourceFile> files,
                                   const Deadline& deadline) {
  Launch finder = FinderFor(spec, files, deadline);
  finder.command.emplace_back("outline");
  return OutlineWith(finder, files, deadline);
}

Discovered::Discovered(const SubjectSpec& spec) {
  for (const std::string& text : spec.known_calls) {
    const JsonTree facts = ParseJsonTree(text);
    if (facts.is_array()) {
      calls.push_back(facts.get<Example>());
    } else {
      facts.at("neighbours").get_to(neighbours);
    }
  }
}

}  // namespace setbve::native

#include "suts/languages/native/discover.h"

#include <set>

#include "suts/base/cache.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/languages/native/build/fitted_flags.h"
#include "suts/languages/native/build/layout.h"
#include "suts/languages/native/build/old_version.h"
#include "suts/languages/reading_progress.h"
#include "suts/values/json_tree.h"

namespace setbve::native {
namespace {

std::vector<std::string> FlagsToRead(const SubjectSpec& spec, const std::string& file) {
  const Dialect& dialect = file.ends_with(".c") ? kCDialect : kCppDialect;
  const std::vector<std::string> own = OwnFlags(spec);
  const std::vector<CompileCommand> commands = FindCompileCommands(file, spec.copy).commands;
  const Layout layout(file, spec.copy, own);
  std::vector<std::string> flags =
      commands.empty()
          ? layout.IncludeFlags(file)
          : FlagsForCompiler(commands[0].is_c() ? kCDialect : kCppDialect,
                             ReadFlags(commands[0].words, commands[0].folder, spec.copy), own);
  std::ranges::copy(WholeOptions(own), std::back_inserter(flags));
  std::ranges::copy(SearchPathFlags(dialect, spec.copy), std::back_inserter(flags));
  // A header that ends in .h may turn out to be C.
  if (file.ends_with(".h")) {
    std::ranges::copy(SearchPathFlags(kCDialect, spec.copy), std::back_inserter(flags));
  }
  return FlagsForLibclang(dialect, std::move(flags), file, layout.top());
}

// The flags for each path, as far as half of the time lasts, for a finder that runs without CPATH
// and its kin.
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
  const std::optional<std::string> finder = FindInstalled("setbve-finder");
  if (!finder) throw UsageError("setbve-finder is missing; install setbve again");
  const std::string flags =
      FlagsOf(spec, files, deadline).dump(-1, ' ', false, JsonTree::error_handler_t::replace);
  return {{"env", "-uCPATH", "-uC_INCLUDE_PATH", "-uCPLUS_INCLUDE_PATH", *finder,
           Cached(flags, ".json")}};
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

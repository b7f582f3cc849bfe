#include "suts/languages/native/build/old_version.h"

#include "suts/base/error.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

// A path starts a word, or follows an option or a mark, as in -I/a, -Wl,-rpath,/a and -DA="/a".
// One that stays within the working folder needs no change, since that is the copy's.
std::string WithPathsInCopy(std::string word, const TreeCopy& copy) {
  for (size_t start = 0; start < word.size();) {
    start +=
        OptionOf(word.substr(start), "-I -L -isystem -iquote -idirafter -include -imacros").size();
    const std::string rest = word.substr(start, word.find('"', start) - start);
    if (rest.starts_with('/') || rest.starts_with("..")) {
      word.replace(start, rest.size(), InCopy(rest, copy));
    }
    start = std::min(word.find_first_of(",=\"", start), word.size()) + 1;
  }
  return word;
}

}  // namespace

std::vector<std::string> OwnFlags(const SubjectSpec& spec) {
  std::vector<std::string> words = WithResponseFiles(
      About("--cxxflags", [&] { return ShellWords(spec.cxxflags); }), ".", spec.copy);
  for (std::string& word : words) word = WithPathsInCopy(word, spec.copy);
  return words;
}

std::vector<std::string> SearchPathFlags(const Dialect& dialect, const TreeCopy& copy) {
  std::vector<std::string> flags = FlagsOfEnvironment(dialect.extension == kCDialect.extension);
  for (std::string& flag : flags) flag = WithPathsInCopy(flag, copy);
  return flags;
}

void RequireOwnFiles(const Compilation& compilation, const TreeCopy& copy) {
  if (!copy) return;
  for (const std::string_view input : Split(compilation.inputs, '\n')) {
    std::error_code missing;
    if (!fs::is_regular_file(input, missing)) continue;
    const fs::path read = RealPath(input);
    const fs::path own = RealPath(InCopy(read, copy));
    const bool exists = fs::is_regular_file(own, missing);
    if (own == read || (exists && ReadFile(own, 1 << 30) == ReadFile(read, 1 << 30))) continue;
    throw UsageError(
        "the old version would be compiled with the work tree's %s, which %s; include it by a "
        "relative name from a tracked file, or name both versions: setbve diff OLD NEW",
        Quoted(read.lexically_relative((*copy)[0]).native()),
        exists ? "has changed" : "the revision lacks");
  }
}

}  // namespace setbve::native

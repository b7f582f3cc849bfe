#include "suts/languages/native/compiler.h"

#include <wordexp.h>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/base/cache.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> ShellWords(const std::string& text) {
  wordexp_t expansion{};
  if (wordexp(absl::StrReplaceAll(text, {{"\n", " "}}).c_str(), &expansion, WRDE_NOCMD) != 0) {
    throw UsageError("cannot split %s into words; balance its quotes, and quote any of |&;<>(){}",
                     Quoted(text));
  }
  std::vector<std::string> words(expansion.we_wordv, expansion.we_wordv + expansion.we_wordc);
  wordfree(&expansion);
  return words;
}

void Append(std::vector<std::string>& to, const std::vector<std::string>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

// The files that make rules depend on, one a line.
std::string Prerequisites(const std::string& rules) {
  const std::string joined =
      absl::StrReplaceAll(rules, {{"\\\n", " "}, {"\\ ", "\x01"}, {"\\#", "#"}, {"$$", "$"}});
  std::string files;
  for (const std::string_view word : Words(joined)) {
    if (!word.ends_with(':')) {
      files += absl::StrReplaceAll(std::string(word), {{"\x01", " "}}) + '\n';
    }
  }
  return files;
}

// By content, since an edit may keep a file's size and its time to the second.
std::string Fingerprint(std::string_view files) {
  std::string print;
  for (const std::string_view file : Split(files, '\n')) {
    std::error_code missing;
    if (fs::is_regular_file(file, missing)) {
      absl::StrAppendFormat(&print, "%x ", HashText(ReadFile(std::string(file), 1 << 30)));
    }
  }
  return print;
}

}  // namespace

Compiler::Compiler(const char* variable, const char* fallback, const std::string& flags)
    : flags_(About("--cxxflags", [&] { return ShellWords(flags); })) {
  if (const char* const chosen = std::getenv(variable); chosen != nullptr) {
    program_ = ShellWords(chosen);
  }
  if (program_.empty()) program_ = {fallback};
}

// Files among the flags, and the archives that -l may find through -L.
std::vector<std::string> Compiler::LinkedFiles() const {
  std::vector<std::string> files = flags_;
  for (const std::string& folder : flags_) {
    for (const std::string& library : flags_) {
      if (folder.starts_with("-L") && library.starts_with("-l")) {
        files.push_back(folder.substr(2) + "/lib" + library.substr(2) + ".a");
      }
    }
  }
  return files;
}

Compilation Compiler::Build(std::string_view source, std::string_view extension,
                            std::vector<std::string> options) const {
  Launch launch = {program_};
  // Functions that the subject does not reach are dropped, along with their missing symbols.
  Append(options, {"-O2", "-w", "-shared", "-fPIC", "-fvisibility=hidden", "-ffunction-sections",
                   "-fdata-sections", "-Wl,--gc-sections,-z,defs", "-MMD", "-MF", "-",
                   Cached(source, extension)});
  Append(launch.command, options);
  Append(launch.command, flags_);
  for (const std::string& flag : flags_) {
    if (flag.starts_with("-L") && flag.size() > 2) {
      launch.command.push_back("-Wl,-rpath," + fs::absolute(flag.substr(2)).string());
    }
  }
  launch.command.emplace_back("-lm");

  const std::string key = absl::StrJoin(launch.command, "\n") + fs::current_path().string();
  const fs::path manifest = CachePath(key, ".inputs");
  if (fs::exists(manifest)) {
    const fs::path library = CachePath(key + Fingerprint(ReadFile(manifest, 1 << 26)), ".so");
    if (fs::exists(library)) return {library};
  }
  const Draft draft(manifest);
  Append(launch.command, {"-o", draft.name()});
  const Finished finished = RunToEnd(launch);
  if (!finished.succeeded || !fs::exists(draft.name())) return {"", finished.errors};
  const std::string inputs = Prerequisites(finished.output) + absl::StrJoin(LinkedFiles(), "\n");
  const fs::path library = CachePath(key + Fingerprint(inputs), ".so");
  fs::rename(draft.name(), library);
  WriteAtomically(manifest, inputs);
  return {library};
}

Finished Compiler::ListPrototypes(const std::string& file) const {
  const Draft listing(CachePath(file, ""));
  Launch launch = {program_};
  Append(launch.command,
         {"-w", "-fsyntax-only", "-aux-info", listing.name(), "-x", "c", file, "-x", "none"});
  std::ranges::copy_if(flags_, std::back_inserter(launch.command),
                       [](const std::string& flag) { return !flag.ends_with(".c"); });
  Finished finished = RunToEnd(launch);
  if (finished.succeeded) finished.output = ReadFile(listing.name(), 1 << 26);
  return finished;
}

}  // namespace setbve

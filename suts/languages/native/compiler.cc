#include "suts/languages/native/compiler.h"

#include <wordexp.h>

#include <mutex>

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
  static std::mutex mutex;  // wordexp is not thread-safe.
  const std::lock_guard lock(mutex);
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

std::string ShellWord(const std::string& word) {
  return "'" + absl::StrReplaceAll(word, {{"'", R"('\'')"}}) + "'";
}

}  // namespace

bool AsksForOldCpp(const std::string& flags) {
  bool is_old = false;
  for (const std::string& flag : ShellWords(flags)) {
    if (flag != "-ansi" && !flag.starts_with("-std=") && !flag.starts_with("--std=")) continue;
    is_old = std::ranges::any_of(Words("-ansi ++98 ++03 ++0x ++11 ++1y ++14"),
                                 [&](std::string_view old) { return flag.ends_with(old); });
  }
  return is_old;
}

std::string BuildArguments(const Dialect& dialect, std::string_view source,
                           const std::string& flags) {
  // Functions that the subject does not reach are dropped, along with their missing symbols.
  // With its symbols hidden, most of a static library links even though it lacks -fPIC.
  std::string arguments = absl::StrFormat(
      "%s -O2 -w -shared -fPIC -fvisibility=hidden -ffunction-sections -fdata-sections "
      "-Wl,--gc-sections,-z,defs,--exclude-libs,ALL %s %s",
      std::string(dialect.option), std::string(source), absl::StrReplaceAll(flags, {{"\n", " "}}));
  if (dialect.extension == kCppDialect.extension && AsksForOldCpp(flags)) {
    arguments += " -std=gnu++17 -Wno-register";
  }
  for (const std::string& flag : ShellWords(flags)) {
    if (flag.starts_with("-L") && flag.size() > 2) {
      arguments += " -Wl,-rpath," + ShellWord(flag.substr(2));
    }
  }
  return arguments + " -lm";
}

Compiler::Compiler(const Dialect& dialect, std::string flags)
    : dialect_(dialect), flags_(std::move(flags)) {
  About("--cxxflags", [&] { ShellWords(flags_); });
  const char* const chosen = std::getenv(std::string(dialect.variable).c_str());
  command_ = chosen == nullptr || ShellWords(chosen).empty() ? dialect.compiler : chosen;
  // Clang leaves a sanitizer's runtime for the program to bring, and the worker has none.
  if ((command_ + flags_).find("-fsanitize=") != std::string::npos && IsClang()) {
    const std::string folder(Trim(Run({"-print-runtime-dir"}).output));
    command_ += " -shared-libsan -Wl,-rpath," + ShellWord(folder);
  }
}

Finished Compiler::Run(const std::vector<std::string>& arguments) const {
  Launch launch = {ShellWords(command_)};
  Append(launch.command, arguments);
  return RunToEnd(launch);
}

bool Compiler::IsClang() const {
  return Run({"-dM", "-E", "-x", "c", "/dev/null"}).output.find("__clang__") != std::string::npos;
}

// Files among the flags, and the archives that -l may find through -L.
std::vector<std::string> Compiler::LinkedFiles() const {
  const std::vector<std::string> flags = ShellWords(flags_);
  std::vector<std::string> files = flags;
  for (const std::string& folder : flags) {
    for (const std::string& library : flags) {
      if (folder.starts_with("-L") && library.starts_with("-l")) {
        files.push_back(folder.substr(2) + "/lib" + library.substr(2) + ".a");
      }
    }
  }
  return files;
}

Compilation Compiler::Build(std::string_view source) const {
  return Build(source, "", [&](std::vector<std::string> arguments, const std::string& library) {
    Append(arguments, {"-MMD", "-MF", "-", "-o", library});
    return Run(arguments);
  });
}

Compilation Compiler::Build(std::string_view source, const std::string& options, Maker make) const {
  std::vector<std::string> arguments =
      ShellWords(BuildArguments(dialect_, ShellWord(Cached(source, dialect_.extension)), flags_));
  Append(arguments, ShellWords(options));
  const std::string key = command_ + absl::StrJoin(arguments, "\n") + fs::current_path().string();
  const fs::path manifest = CachePath(key, ".inputs");
  if (fs::exists(manifest)) {
    const fs::path library = CachePath(key + Fingerprint(ReadFile(manifest, 1 << 26)), ".so");
    if (fs::exists(library)) return {library};
  }
  const Draft draft(manifest);
  const Finished finished = make(arguments, draft.name());
  if (!finished.succeeded || !fs::exists(draft.name())) return {"", finished.errors};
  const std::string inputs = Prerequisites(finished.output) + absl::StrJoin(LinkedFiles(), "\n");
  const fs::path library = CachePath(key + Fingerprint(inputs), ".so");
  fs::rename(draft.name(), library);
  WriteAtomically(manifest, inputs);
  return {library};
}

Finished Compiler::Check(const std::string& file, const std::vector<std::string>& options) const {
  std::vector<std::string> arguments = options;
  Append(arguments, {"-w", "-fsyntax-only", "-x", "c", file, "-x", "none"});
  std::ranges::copy_if(ShellWords(flags_), std::back_inserter(arguments),
                       [](const std::string& flag) { return !flag.ends_with(".c"); });
  return Run(arguments);
}

}  // namespace setbve

#include "suts/languages/native/build/compiler.h"

#include <fcntl.h>
#include <sys/file.h>
#include <wordexp.h>

#include <mutex>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/base/cache.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/compile_flags.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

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

bool IsInstalledHeader(std::string_view file) {
  return file.starts_with("/usr/include/") || file.starts_with("/usr/lib/") ||
         file.starts_with("/usr/bin/../");
}

// By content, since an edit may keep a file's size and its time to the second. The system's many
// headers change only with an upgrade, so their times will do.
std::string Fingerprint(std::string_view files) {
  std::string print;
  for (const std::string_view file : Split(files, '\n')) {
    std::error_code missing;
    if (fs::is_regular_file(file, missing)) {
      const uint64_t mark = IsInstalledHeader(file)
                                ? fs::last_write_time(file, missing).time_since_epoch().count()
                                : HashText(ReadFile(std::string(file), 1 << 30));
      absl::StrAppendFormat(&print, "%x", mark);
    }
    print += ' ';
  }
  return print;
}

// The places where a new header would be found instead of one of `files`, one a line.
std::string PlacesOfRivals(std::string_view files, const std::vector<std::string>& flags) {
  std::set<fs::path> searched;
  for (const std::string& flag : WholeOptions(flags)) {
    const std::string_view option = OptionOf(flag, kFolderOptions);
    if (!option.empty()) searched.insert(flag.substr(option.size()));
  }
  std::set<fs::path> folders = searched;
  std::set<fs::path> names;
  for (const std::string_view file : Split(files, '\n')) {
    if (file.empty() || IsInstalledHeader(file)) continue;
    folders.insert(fs::path(file).parent_path());
    for (const fs::path& folder : searched) {
      const fs::path name = fs::path(file).lexically_relative(folder);
      if (!name.empty() && *name.begin() != "..") names.insert(name);
    }
  }
  std::string places;
  for (const fs::path& folder : folders) {
    for (const fs::path& name : names) {
      std::error_code unreadable;
      if (!fs::exists(folder / name, unreadable)) places += (folder / name).native() + '\n';
    }
  }
  return places;
}

// What the compiler takes from the environment.
std::string CompilerEnvironment() {
  std::string settings;
  for (const char* const name : {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH",
                                 "COMPILER_PATH", "GCC_EXEC_PREFIX", "SOURCE_DATE_EPOCH"}) {
    const char* const value = std::getenv(name);
    settings.append(value == nullptr ? "" : value) += '\n';
  }
  return settings;
}

}  // namespace

std::string FirstError(std::string_view errors) {
  for (const std::string_view line : Split(errors, '\n')) {
    const size_t missing = line.find("undefined reference");
    if (missing != std::string_view::npos) return std::string(line.substr(missing));
    if (line.find("error") != std::string_view::npos) return std::string(line);
  }
  return std::string(Trim(errors));
}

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

std::string ShellWord(const std::string& word) {
  const bool is_plain = std::ranges::all_of(word, [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("-_+=./").find(c) != std::string_view::npos;
  });
  return is_plain && !word.empty() ? word
                                   : "'" + absl::StrReplaceAll(word, {{"'", R"('\'')"}}) + "'";
}

std::string ShellLine(const std::vector<std::string>& words) {
  return absl::StrJoin(
      words, " ", [](std::string* line, const std::string& word) { *line += ShellWord(word); });
}

bool IsSourceFile(const std::string& argument) {
  const std::string extension = fs::path(argument).extension();
  return !argument.starts_with('-') &&
         std::ranges::count(Words(".c .cc .cpp .cxx .c++ .C"), extension) > 0;
}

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
      "-Wl,--gc-sections,-z,defs,--exclude-libs,ALL %s %s %s",
      std::string(dialect.option), std::string(kNoPrecompiledHeader), std::string(source),
      absl::StrReplaceAll(flags, {{"\n", " "}}));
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
    Append(arguments, {"-MD", "-MF", "-", "-o", library});
    return Run(arguments);
  });
}

Compilation Compiler::Build(std::string_view source, const std::string& options, Maker make,
                            std::string_view extension) const {
  std::vector<std::string> arguments =
      ShellWords(BuildArguments(dialect_, ShellWord(Cached(source, dialect_.extension)), flags_));
  Append(arguments, ShellWords(options));
  const std::string key = command_ + absl::StrJoin(arguments, "\n") + fs::current_path().string() +
                          CompilerEnvironment();
  const fs::path manifest = CachePath(key, ".inputs");
  // Whoever wants the same library waits for it.
  const FileDescriptor lock(
      open(CachePath(key, ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  flock(lock.get(), LOCK_EX);
  if (fs::exists(manifest)) {
    const std::string inputs = ReadFile(manifest, 1 << 30);
    const fs::path library = CachePath(key + inputs + Fingerprint(inputs), extension);
    if (fs::exists(library)) return {library, "", inputs};
  }
  const Draft draft(manifest);
  const Finished finished = make(arguments, draft.name());
  if (!finished.succeeded || !fs::exists(draft.name())) return {"", finished.errors};
  const std::string read = Prerequisites(finished.output);
  Append(arguments, FlagsOfEnvironment(!is_cpp()));
  const std::string inputs =
      read + PlacesOfRivals(read, arguments) + absl::StrJoin(LinkedFiles(), "\n");
  const fs::path library = CachePath(key + inputs + Fingerprint(inputs), extension);
  fs::rename(draft.name(), library);
  WriteAtomically(manifest, inputs);
  return {library, "", inputs};
}

bool Compiler::Accepts(const std::string& file) const {
  std::vector<std::string> arguments = {"-w", "-fsyntax-only", "-x", "c", file, "-x", "none"};
  std::ranges::remove_copy_if(ShellWords(flags_), std::back_inserter(arguments), IsSourceFile);
  return Run(arguments).succeeded;
}

}  // namespace setbve::native

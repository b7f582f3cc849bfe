#include "suts/languages/native/watch/watched_build.h"

#include <filesystem>

#include "absl/strings/str_format.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/base/text.h"
#include "suts/isolation/watcher.h"
#include "suts/languages/native/build/places.h"
#include "suts/languages/native/build/preprocessed.h"
#include "suts/languages/native/watch/rewrite.h"

namespace setbve::native {
namespace {

// These follow the user's flags, and so overrule them. The watcher brings the missing symbols.
constexpr std::string_view kWatchedOptions =
    "-O0 -g1 -fno-lto -D_GLIBCXX_ASSERTIONS -fno-sanitize=all -Wl,-z,undefs "
    "-fsanitize=signed-integer-overflow,integer-divide-by-zero,shift,float-cast-overflow,bounds,"
    "vla-bound,null,alignment,bool,enum,builtin,return,unreachable -fsanitize-recover=all";

// The last of them watch the user's own files alone.
constexpr int kAttempts = 4;
constexpr int kAttemptsWithLibraries = 2;

Finished MakeWatched(const Compiler& compiler, const std::vector<std::string>& arguments,
                     const std::string& library) {
  const Preprocessed units(compiler, arguments, "", library);
  if (!units.outcome().succeeded) return units.outcome();
  std::string objections;
  Finished finished;
  size_t lines_before = SIZE_MAX;
  for (int attempt = 0; attempt < kAttempts && !finished.succeeded; ++attempt) {
    size_t lines = 0;
    const auto is_wanted = [&](std::string_view file, uint32_t line) {
      const bool wanted =
          (attempt < kAttemptsWithLibraries || IsOwnFile(file)) &&
          objections.find(absl::StrFormat("%s:%d:", std::string(file), line)) == std::string::npos;
      lines += static_cast<size_t>(wanted);
      return wanted;
    };
    const std::vector<std::string> texts = units.Rewritten(
        [&](std::string_view text, bool is_cpp) { return Rewrite(text, is_cpp, is_wanted); });
    if (std::exchange(lines_before, lines) == lines) continue;  // It would fail in the same way.
    finished = units.Build(texts);
    objections += finished.errors;
  }
  return finished;
}

}  // namespace

std::future<Compilation> StartWatchedBuild(const SubjectSpec& spec, const Compiler& compiler,
                                           std::string shim) {
  if (!spec.watch) return {};
  return std::async(std::launch::async, [compiler, shim = std::move(shim)] {
    // Another build of setbve may rewrite otherwise.
    const auto built = std::filesystem::last_write_time("/proc/self/exe").time_since_epoch();
    const std::string options =
        absl::StrFormat("%s -DSETBVE_BUILT=%d", std::string(kWatchedOptions), built.count());
    return compiler.Build(shim, options, std::bind_front(MakeWatched, std::cref(compiler)));
  });
}

void WatchNative(const SubjectSpec& spec, std::future<Compilation> build, LibraryFunction function,
                 Subject& subject) {
  if (!build.valid()) return;
  const auto prepare = [&]() -> Launch {
    Compilation compilation;
    try {
      compilation = build.get();
    } catch (const std::system_error& error) {
      compilation.errors = error.what();
    }
    if (compilation.library.empty()) {
      throw UsageError("the watched copy does not compile: %s", FirstError(compilation.errors));
    }
    const std::optional<std::string> program = FindInstalled("setbve-watcher");
    if (!program) throw UsageError("setbve-watcher is missing; install setbve again");
    function.library = compilation.library;
    function.names = subject.recipe.names;
    return {.command = CommandFor(*program, function), .confinement = spec.confinement};
  };
  Watch(subject, prepare, spec.timeout);
  if (subject.watched) subject.watched->sees_undefined = true;
}

}  // namespace setbve::native

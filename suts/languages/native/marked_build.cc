#include "suts/languages/native/marked_build.h"

#include <charconv>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/isolation/marks.h"
#include "suts/languages/native/build/preprocessed.h"
#include "suts/languages/native/native.h"

namespace setbve::native {
namespace {

constexpr int kMarkedAttempts = 3;

// It includes nothing and uses no macro, so it may stand before anything.
constexpr const char* kMarkDefinition = R"(
extern void* __setbve_mmap(void*, unsigned long, int, int, int, long) __asm__("mmap");
static int __setbve_set(int mark) {
  static volatile char* marks;
  if (!marks) marks = (volatile char*)__setbve_mmap(0, %d, 3, 1, %d, 0);
  return marks[mark] = 1;
}
static %s int __setbve_mark__(int mark) { return %s __setbve_set(mark); }
)";

// Marks only add text. A line that the compiler has added or blanked must stay as it is.
bool IsMarkedForm(std::string_view marked, std::string_view plain) {
  plain = Trim(plain);
  if (plain.empty() || plain.starts_with('#')) return false;
  for (const char c : marked) {
    // A byte that is not UTF-8 was replaced on its way here.
    while (!plain.empty() && !absl::ascii_isascii(plain.front())) plain.remove_prefix(1);
    if (plain.starts_with(c)) plain.remove_prefix(1);
  }
  return plain.empty();
}

// `whole` is one text with line markers, such as `# 12 "shop.h"`.
std::string WithMarkedLines(std::string_view whole, bool is_cpp, const MarkedFiles& files,
                            std::string_view objections) {
  std::string text =
      absl::StrFormat(kMarkDefinition, kMostMarks, kMarkFile, is_cpp ? "constexpr" : "",
                      is_cpp ? "__builtin_is_constant_evaluated() ||" : "");
  std::map<std::string, std::vector<std::string_view>> marked;  // By the name that a marker has.
  std::string file;
  size_t number = 0;
  for (std::string_view line : Split(whole, '\n')) {
    size_t next = 0;
    if (line.starts_with("# ") &&
        std::from_chars(line.begin() + 2, line.end(), next).ec == std::errc() &&
        line.find('"') < line.rfind('"')) {
      const std::string_view quoted = line.substr(0, line.rfind('"')).substr(line.find('"') + 1);
      absl::CUnescape(std::string(quoted), &file);
      number = next - 1;
      if (std::error_code absent; marked.try_emplace(file).second) {
        const auto found = files.find(std::filesystem::canonical(file, absent));
        if (found != files.end()) marked[file] = Split(found->second, '\n');
      }
    } else if (const std::vector<std::string_view>& lines = marked[file];
               ++number <= lines.size() && number > 0 && IsMarkedForm(lines[number - 1], line) &&
               objections.find(absl::StrFormat("%s:%d:", file, number)) == std::string_view::npos) {
      line = lines[number - 1];
    }
    text.append(line) += '\n';
  }
  return text;
}

Finished MakeMarked(const Compiler& compiler, const MarkedFiles& files,
                    const std::vector<std::string>& arguments, const std::string& library) {
  const bool is_clang = compiler.IsClang();
  const Preprocessed units(compiler, arguments,
                           is_clang ? "-frewrite-includes" : "-fdirectives-only", library);
  Finished finished = units.outcome();
  if (!finished.succeeded) return finished;
  std::string objections;
  for (int attempt = 0; attempt == 0 || (attempt < kMarkedAttempts && !finished.succeeded);
       ++attempt) {
    finished = units.Build(units.Rewritten([&](std::string_view text, bool is_cpp) {
      return WithMarkedLines(text, is_cpp, files, objections);
    }));
    objections += finished.errors;
  }
  return finished;
}

}  // namespace

std::future<Compilation> StartMarkedBuild(const SubjectSpec& spec, const Compiler& compiler,
                                          std::string shim) {
  if (spec.marked_files.empty()) return {};
  return std::async(
      std::launch::async, [compiler, files = spec.marked_files, shim = std::move(shim)] {
        // Without optimisation it may need symbols that are never called. The digest keys the
        // cache.
        const std::string options = absl::StrFormat("-O0 -fno-lto -Wl,-z,undefs -DSETBVE_MARKS=%d",
                                                    HashText(CachedAsJson(files)));
        return compiler.Build(shim, options,
                              std::bind_front(MakeMarked, std::cref(compiler), std::cref(files)));
      });
}

void MarkNative(const SubjectSpec& spec, std::future<Compilation> build, LibraryFunction function,
                Subject& subject) {
  if (!build.valid()) return;
  const auto prepare = [&] {
    const Compilation compilation = build.get();
    if (compilation.library.empty()) {
      throw UsageError("its marked copy does not compile: %s", FirstError(compilation.errors));
    }
    function.library = compilation.library;
    function.names = subject.recipe.names;
    return WorkerLaunch(spec, function);
  };
  AddMarkedCopy(subject, prepare, spec.timeout);
}

}  // namespace setbve::native

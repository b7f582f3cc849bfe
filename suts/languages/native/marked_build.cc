#include "suts/languages/native/marked_build.h"

#include <charconv>
#include <deque>
#include <filesystem>
#include <fstream>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/isolation/marks.h"
#include "suts/languages/native/native.h"

namespace setbve {
namespace {

constexpr int kMarkedAttempts = 3;

// It includes nothing and uses no macro, so it may stand before anything.
constexpr std::string_view kMarkDefinition = R"(
extern void* __setbve_mmap(void*, unsigned long, int, int, int, long) __asm__("mmap");
static int __setbve_set(int mark) {
  static volatile char* marks;
  if (!marks) marks = (volatile char*)__setbve_mmap(0, %d, 3, 1, %d, 0);
  return marks[mark] = 1;
}
static %s int __setbve_mark__(int mark) { return %s __setbve_set(mark); }
)";

// `whole` is one text with line markers, such as `# 12 "shop.h"`.
std::string WithMarkedLines(std::string_view whole, bool is_cpp, const MarkedFiles& files,
                            std::string_view objections) {
  std::string text = absl::StrFormat(kMarkDefinition, kMostMarks, kMarkFile, is_cpp ? "constexpr" : "",
                                     is_cpp ? "__builtin_is_constant_evaluated() ||" : "");
  std::map<std::string, std::vector<std::string_view>> marked;  // By the name that a marker has.
  std::string file;
  size_t number = 0;
  for (std::string_view line : Split(whole, '\n')) {
    size_t next = 0;
    if (line.starts_with("# ") && std::from_chars(line.begin() + 2, line.end(), next).ec == std::errc() &&
        line.find('"') < line.rfind('"')) {
      const std::string_view quoted = line.substr(0, line.rfind('"')).substr(line.find('"') + 1);
      absl::CUnescape(std::string(quoted), &file);
      number = next - 1;
      if (std::error_code absent; marked.try_emplace(file).second) {
        const auto found = files.find(std::filesystem::canonical(file, absent));
        if (found != files.end()) marked[file] = Split(found->second, '\n');
      }
    } else if (const std::vector<std::string_view>& lines = marked[file];
               ++number <= lines.size() && number > 0 && !Trim(line).empty() &&
               lines[number - 1].find("__setbve_") != std::string_view::npos &&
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
  const std::string rules_option = is_clang ? "-frewrite-includes" : "-fdirectives-only";
  Finished inlined;
  const std::vector<Preprocessed> units = Preprocess(compiler, arguments, rules_option, library, inlined);
  if (!inlined.succeeded) return inlined;

  Finished finished;
  std::string objections;
  for (int attempt = 0; attempt < kMarkedAttempts && !finished.succeeded; ++attempt) {
    std::vector<std::string> texts;
    for (const Preprocessed& unit : units) {
      texts.push_back(WithMarkedLines(unit.text, unit.is_cpp, files, objections));
    }
    finished = BuildPreprocessed(compiler, arguments, units, texts, library);
    objections += finished.errors;
  }
  finished.output = inlined.output;
  return finished;
}

}  // namespace
}  // namespace setbve

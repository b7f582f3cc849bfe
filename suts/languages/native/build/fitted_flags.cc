#include "suts/languages/native/build/fitted_flags.h"

#include <mutex>
#include <set>

#include "absl/strings/str_join.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/inclusions.h"
#include "suts/languages/native/build/places.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

// The end of a standard's name, and that of its draft or else of the standard before it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kEarlierStandards = {
    {{"++26", "++2c"},
     {"++2c", "++23"},
     {"++latest", "++23"},
     {"++23", "++2b"},
     {"c2y", "c23"},
     {"gnu2y", "gnu23"},
     {"iso9899:2024", "c23"},
     {"c23", "c2x"},
     {"gnu23", "gnu2x"}}};

// These change how code is parsed, and libclang 16 knows them. It refuses a flag that it does not.
constexpr std::string_view kLibclangOptions =
    "-pthread -trigraphs -fsigned-char -funsigned-char -fno-signed-char -fno-unsigned-char "
    "-fshort-enums -fshort-wchar -fpack-struct -fms-extensions -fdeclspec -fblocks -fchar8_t "
    "-fno-char8_t -fno-operator-names "
    "-fno-access-control -fgnu89-inline -fsized-deallocation -ffast-math -fconstexpr-depth= "
    "-fconstexpr-steps= -ftemplate-depth= -fbracket-depth= -nostdinc -stdlib=";

// Empty unless `flag` asks for a standard that is newer than libclang 16 and GCC 12 know.
std::string EarlierStandard(const std::string& flag) {
  for (const auto& [later, earlier] : kEarlierStandards) {
    if (flag.starts_with("-std=") && flag.ends_with(later)) {
      return flag.substr(0, flag.size() - later.size()).append(earlier);
    }
  }
  return "";
}

// The compiler's #define lines under these flags, or nothing if it refuses them.
std::optional<std::string> PredefinedMacros(const Dialect& dialect,
                                            std::vector<std::string> flags) {
  static std::mutex mutex;
  static std::map<std::vector<std::string>, std::optional<std::string>> answers;
  flags.insert(
      flags.end(),
      {"-w", "-dM", "-E", dialect.extension == kCDialect.extension ? "-xc" : "-xc++", "/dev/null"});
  const std::lock_guard lock(mutex);
  if (answers.contains(flags)) return answers[flags];
  try {
    const Finished compiler = Compiler(dialect, "").Run(flags);
    return answers[flags] = compiler.succeeded ? std::optional(compiler.output) : std::nullopt;
  } catch (const UsageError&) {
    return "";  // Listing functions needs no compiler, and a build will say that it is missing.
  }
}

void ReportUnused(const std::vector<std::string>& flags) {
  static std::mutex mutex;
  static std::set<std::string> reported;
  const std::lock_guard lock(mutex);
  std::vector<std::string> fresh;
  for (const std::string& flag : flags) {
    if (reported.insert(flag).second) fresh.push_back(flag);
  }
  if (fresh.empty()) return;
  Warn(
      absl::StrFormat("compile_commands.json has %s, which setbve cannot use here, so results may "
                      "differ from those of your build; give what the code needs with --cxxflags",
                      Printable(absl::StrJoin(fresh, ", "), 400)));
}

// Code sees a choice of instructions only through macros, and every compiler takes those.
std::vector<std::string> MacrosOfMachine(const Dialect& dialect,
                                         const std::vector<std::string>& flags) {
  if (flags.empty()) return {};
  const std::string usual = PredefinedMacros(dialect, {}).value_or("");
  const std::string chosen = PredefinedMacros(dialect, flags).value_or("");
  std::vector<std::string> macros;
  for (const std::string_view line : Split(chosen, '\n')) {
    const std::vector<std::string_view> words = Words(line);
    if (words.size() != 3 || words[2] != "1") continue;
    const std::string name(words[1]);
    // With this one, clang's own headers use a type that needs the flag itself.
    if (name == "__AVX512FP16__") continue;
    if (usual.find(' ' + name + ' ') == std::string::npos) macros.push_back("-D" + name);
  }
  return macros;
}

// The project's own folders are searched as with -I, but still after those that -I names.
void MakeOwnFoldersOrdinary(std::vector<std::string>& flags, const fs::path& project) {
  std::vector<std::string> ordinary;
  std::erase_if(flags, [&](const std::string& flag) {
    const std::string_view option = OptionOf(flag, "-isystem -idirafter");
    if (option.empty()) return false;
    const fs::path folder = RealPath(flag.substr(option.size()));
    if (!IsWithin(folder, project) || !IsOwnFile((folder / "").native())) return false;
    ordinary.push_back("-I" + flag.substr(option.size()));
    return true;
  });
  flags.insert(flags.end(), ordinary.begin(), ordinary.end());
}

// `#pragma once` does not keep the main file from being read a second time.
void DropHeadersLeadingTo(const fs::path& file, std::vector<std::string>& flags) {
  std::vector<fs::path> folders;
  for (const std::string& flag : flags) {
    if (const std::string_view option = OptionOf(flag, "-I -iquote"); !option.empty()) {
      folders.emplace_back(flag.substr(option.size()));
    }
  }
  std::erase_if(flags, [&](const std::string& flag) {
    return flag.starts_with("-include") && LeadsToHeader(flag.substr(8), file, folders);
  });
}

}  // namespace

std::vector<std::string> FlagsForCompiler(const Dialect& dialect, CompileFlags flags,
                                          const std::vector<std::string>& own) {
  std::vector<std::string> doubtful;
  std::ranges::remove_copy_if(flags.kept, std::back_inserter(doubtful), IsPreprocessorFlag);
  const bool takes_all = doubtful.empty() || PredefinedMacros(dialect, doubtful);
  std::vector<std::string> accepted;
  for (const std::string& flag : flags.kept) {
    std::string form = flag;
    while (!takes_all && !form.empty() && !IsPreprocessorFlag(form) &&
           !PredefinedMacros(dialect, {form})) {
      form = EarlierStandard(form);
    }
    if (!form.empty()) accepted.push_back(form);
    if (form == flag) continue;
    flags.unused.push_back(form.empty() ? flag
                                        : absl::StrFormat("%s (replaced by %s)", flag, form));
  }
  std::erase_if(flags.unused,
                [&](const std::string& flag) { return std::ranges::count(own, flag) > 0; });
  ReportUnused(flags.unused);
  return accepted;
}

std::vector<std::string> FlagsForLibclang(const Dialect& dialect, std::vector<std::string> flags,
                                          const fs::path& file, const fs::path& project) {
  MakeOwnFoldersOrdinary(flags, project);
  if (!IsSourceFile(file)) DropHeadersLeadingTo(file, flags);
  std::vector<std::string> fitted = {std::string(kNoPrecompiledHeader)};
  std::vector<std::string> machine;
  for (std::string& flag : flags) {
    while (!EarlierStandard(flag).empty()) flag = EarlierStandard(flag);
    if (flag.starts_with("-m")) machine.push_back(flag);
    if (flag == "-fopenmp") flag = "-D_OPENMP=201511";
    if (flag.starts_with("--sysroot") && flag[9] != '=') flag.insert(9, "=");
    if (IsPreprocessorFlag(flag) || !OptionOf(flag, "-std= --sysroot").empty() ||
        !OptionOf(flag, kLibclangOptions).empty()) {
      fitted.push_back(flag);
    }
  }
  std::ranges::copy(MacrosOfMachine(dialect, machine), std::back_inserter(fitted));
  return fitted;
}

std::vector<std::string> FlagsAfterPreprocessing(const std::vector<std::string>& flags) {
  std::vector<std::string> fitted;
  for (std::string flag : flags) {
    while (!EarlierStandard(flag).empty()) flag = EarlierStandard(flag);
    if (flag.starts_with("-std=") || !OptionOf(flag, kLibclangOptions).empty()) {
      fitted.push_back(flag);
    }
  }
  return fitted;
}

}  // namespace setbve::native

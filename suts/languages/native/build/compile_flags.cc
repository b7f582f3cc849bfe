#include "suts/languages/native/build/compile_flags.h"

#include <sys/utsname.h>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/inclusions.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOptionsWithValues =
    "-I -isystem -iquote -idirafter -include -imacros -include-pch -iprefix -iwithprefix "
    "-iwithprefixbefore -isysroot --sysroot -D -U -std= -target -arch -o -x -MF -MT -MQ -MJ -B -L "
    "-l -T -u -z -Xlinker -Xassembler -mllvm --param --serialize-diagnostics";

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kLongSpellings = {
    {{"--include-directory", "-I"},
     {"--include", "-include"},
     {"--imacros", "-imacros"},
     {"--define-macro", "-D"},
     {"--undefine-macro", "-U"},
     {"--std", "-std="},
     {"--target", "-target"}}};

// These lists go by how a flag starts. What none of them holds is reported as unused.
constexpr std::string_view kMeaningfulOptions = "-f -m -std= -ansi -pthread -trigraphs";
constexpr std::string_view kOwnAffairs =
    "-W -w -O -g -c -o -x -M -L -l -z -T -v -pipe -pg -pedantic --pedantic -pie -no-pie -shared "
    "-static -rdynamic -save-temps -no-canonical -Qunused -Xlinker -Xassembler -emit-pch "
    "--coverage "
    "--param --serialize-diagnostics -mllvm -mcmodel -fPI -fpi -fno-PI -fno-pi -flto -fno-lto "
    "-ffat-lto -fno-fat-lto -fwhole-program -fuse-l -fvisibility -fsanitize -fno-sanitize "
    "-fprofile "
    "-fcoverage -ftest-coverage -finstrument -fxray -fsplit- -fkeep- -fno-function-sections "
    "-fno-data-sections -fno-unwind -fno-asynchronous-unwind -ftls-model -fno-implicit- "
    "-fno-gnu89-inline -fdebug -fdwarf -femit- -flimit-debug -fno-standalone-debug -ffile-prefix "
    "-fmacro-prefix -fdiagnostics -fno-diagnostics -fcolor -fno-color -fansi-escape -fmessage "
    "-fmax-errors -ferror-limit -fno-show -fno-canonical -fsyntax-only -fanalyzer -fdump "
    "-fstack-usage -fcallgraph -ftime- -fopt-info -fsave- -fpch -fno-pch -fmodule -fdeps";
// The code must load into a worker on this machine, along with the standard library.
constexpr std::string_view kImpossibleOptions =
    "-m16 -m32 -mx32 -mabi -mno-sse2 -msoft-float -mgeneral-regs-only -fno-exceptions -fno-rtti "
    "-ffreestanding -fshort-wchar -fpack-struct -fplugin -fpass-plugin";

bool IsOneOfOptions(std::string_view word, std::string_view options) {
  return std::ranges::count(Words(options), word) > 0;
}

// `open` has the files that are being read, so that one cannot include itself.
void AppendExpanded(const std::vector<std::string>& words, const fs::path& folder,
                    const TreeCopy& copy, std::vector<fs::path> open,
                    std::vector<std::string>& expanded) {
  for (const std::string& word : words) {
    expanded.push_back(word);
    if (!word.starts_with('@')) continue;
    const fs::path file = RealPath(InCopy(folder / word.substr(1), copy));
    std::error_code missing;
    if (!fs::is_regular_file(file, missing) || std::ranges::count(open, file) > 0) continue;
    std::string text;
    try {
      text = DecodeText(ReadFile(file, 1 << 26));
    } catch (const UsageError&) {
      continue;
    }
    expanded.pop_back();
    open.push_back(file);
    AppendExpanded(SplitCommand(text), folder, copy, open, expanded);
    open.pop_back();
  }
}

// Without the wrapping that hands an option to one stage of the compiler.
std::vector<std::string> Unwrapped(const std::vector<std::string>& words) {
  std::vector<std::string> plain;
  for (const std::string& word : words) {
    if (word.starts_with("-Wp,")) {
      for (const std::string_view part : Split(std::string_view(word).substr(4), ',')) {
        plain.emplace_back(part);
      }
    } else if (word != "-Xclang" && word != "-Xpreprocessor") {
      plain.push_back(word);
    }
  }
  return plain;
}

std::string UsualSpelling(const std::string& word) {
  const size_t equals = word.find('=');
  for (const auto& [long_form, usual] : kLongSpellings) {
    if (word.substr(0, equals) != long_form) continue;
    return std::string(usual) + (equals == std::string::npos ? "" : word.substr(equals + 1));
  }
  return word;
}

// A cross compiler is named for its target, as in arm-none-eabi-gcc, or is told it.
bool IsForAnotherMachine(const std::string& compiler, const std::vector<std::string>& options) {
  const std::string name = fs::path(compiler).filename();
  std::string target;
  for (const char* const tool : {"-gcc", "-g++", "-clang", "-cc", "-c++"}) {
    if (const size_t end = name.find(tool); end != std::string::npos) target = name.substr(0, end);
  }
  // One word before the tool, as in c99-gcc or afl-gcc, mostly names a wrapper.
  if (!absl::StrContains(target, '-') && target != "avr" && target != "msp430") target.clear();
  for (const std::string& option : options) {
    if (option.starts_with("-target")) target = option.substr(7);
  }
  utsname machine{};
  uname(&machine);
  return !target.empty() && !target.starts_with(&machine.machine[0]);
}

class FlagReader {
 public:
  FlagReader(fs::path folder, TreeCopy copy) : folder_(std::move(folder)), copy_(std::move(copy)) {}

  CompileFlags Read(std::vector<std::string> command) && {
    // A launcher such as ccache may come before the compiler.
    const auto is_launcher = [](const fs::path& word) {
      return IsOneOfOptions(word.filename().native(), "ccache sccache distcc icecc");
    };
    const auto compiler = std::ranges::find_if_not(command, is_launcher);
    if (compiler == command.end()) return {};
    const std::string name = *compiler;
    command.erase(command.begin(), compiler + 1);
    if (fs::path(name).stem().native().ends_with("cl")) TranslateSlashes(command);
    const std::vector<std::string> options =
        WholeOptions(WithResponseFiles(command, folder_, copy_));
    is_cross_ = IsForAnotherMachine(name, options);
    if (is_cross_) flags_.unused.push_back(fs::path(name).filename());
    const bool has_c_source =
        std::ranges::any_of(options, [](const std::string& word) { return word.ends_with(".c"); });
    for (const std::string& option : options) {
      if (option == "-xc++" && has_c_source) flags_.unused.push_back(option);
      Take(option);
    }
    return std::move(flags_);
  }

 private:
  // Microsoft's compiler, and clang-cl, start an option with a slash.
  static void TranslateSlashes(std::vector<std::string>& words) {
    for (std::string& word : words) {
      if (!OptionOf(word, "/D /I /U").empty()) word[0] = '-';
      if (!OptionOf(word, "/std: -std:").empty()) word = "-std=" + word.substr(5);
      if (!OptionOf(word, "/FI -FI").empty()) word = "-include" + word.substr(3);
    }
  }

  void Take(const std::string& flag) {
    const std::string folder_option(OptionOf(flag, kFolderOptions));
    const std::string header_option(OptionOf(flag, kHeaderOptions));
    if (flag.starts_with("-include-pch")) {
      TakePrecompiled(flag.substr(12));
    } else if (!header_option.empty()) {
      Force(header_option, flag.substr(header_option.size()));
    } else if (!folder_option.empty()) {
      Keep(folder_option +
           PortablePath(InCopy(folder_ / flag.substr(folder_option.size()), copy_)));
    } else if (flag == "-Ofast") {
      Keep("-ffast-math");
    } else if (IsPreprocessorFlag(flag)) {
      flags_.kept.push_back(flag);
    } else if (!OptionOf(flag, "- @").empty() && OptionOf(flag, kOwnAffairs).empty() &&
               flag != "--") {
      const bool is_possible = !OptionOf(flag, kMeaningfulOptions).empty() &&
                               OptionOf(flag, kImpossibleOptions).empty() && flag != "-mno-sse" &&
                               !(is_cross_ && flag.starts_with("-m"));
      (is_possible ? flags_.kept : flags_.unused).push_back(flag);
    }
  }

  void Keep(const std::string& flag) {
    if (std::ranges::count(flags_.kept, flag) == 0) flags_.kept.push_back(flag);
  }

  // It was made with other flags, and perhaps from another version, so its header stands in.
  void TakePrecompiled(const std::string& name) {
    const fs::path header = fs::path(name).replace_extension();
    for (const fs::path& candidate : {header, fs::path(header) += ".h"}) {
      if (Exists(folder_ / candidate)) return Force("-include", candidate);
    }
    flags_.unused.push_back("-include-pch " + name);
  }

  void Force(const std::string& option, const std::string& name) {
    const fs::path header = folder_ / name;
    if (!Exists(header)) return Keep(option + name);  // It is found along the include path.
    if (!header.filename().native().starts_with("cmake_pch.")) {
      // An old version did without a header that it lacks.
      if (Exists(InCopy(header, copy_))) Keep(option + PortablePath(InCopy(header, copy_)));
      return;
    }
    // CMake's list names the work tree's headers by their absolute paths, and as the system's.
    for (const Inclusion& inclusion : InclusionsIn(header)) {
      if (fs::path(inclusion.name).is_absolute()) {
        Force(option, inclusion.name);
      } else {
        Keep(option + inclusion.name);
      }
    }
  }

  static bool Exists(const fs::path& file) {
    std::error_code unreadable;
    return fs::is_regular_file(file, unreadable);
  }

  fs::path folder_;
  TreeCopy copy_;
  bool is_cross_ = false;
  CompileFlags flags_;
};

}  // namespace

fs::path InCopy(const fs::path& path, const TreeCopy& copy) {
  return copy ? Relocated(path, (*copy)[0], (*copy)[1]) : path;
}

std::string PortablePath(const fs::path& path) {
  const fs::path whole = RealPath(path);
  const std::string relative = whole.lexically_relative(fs::current_path());
  return relative.empty() || relative.starts_with("..") || relative.starts_with('-')
             ? whole.string()
             : relative;
}

std::vector<std::string> SplitCommand(std::string_view command) {
  std::vector<std::string> words(1);
  char quote = 0;
  for (size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (c == '\\' && quote != '\'' && i + 1 < command.size()) {
      if (command[++i] != '\n') words.back() += command[i];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (quote != 0 || !absl::ascii_isspace(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::vector<std::string> WithResponseFiles(const std::vector<std::string>& words,
                                           const fs::path& folder, const TreeCopy& copy) {
  std::vector<std::string> expanded;
  AppendExpanded(words, folder, copy, {}, expanded);
  return expanded;
}

std::vector<std::string> WholeOptions(const std::vector<std::string>& words) {
  const std::vector<std::string> plain = Unwrapped(words);
  std::vector<std::string> options;
  for (size_t i = 0; i < plain.size(); ++i) {
    std::string& option = options.emplace_back(UsualSpelling(plain[i]));
    if (IsOneOfOptions(option, kOptionsWithValues) && i + 1 < plain.size()) option += plain[++i];
  }
  return options;
}

std::string_view OptionOf(std::string_view word, std::string_view starts) {
  for (const std::string_view option : Words(starts)) {
    if (word.starts_with(option)) return option;
  }
  return "";
}

bool IsPreprocessorFlag(std::string_view flag) {
  return !OptionOf(flag, "-D -U").empty() || !OptionOf(flag, kFolderOptions).empty() ||
         !OptionOf(flag, kHeaderOptions).empty();
}

CompileFlags ReadFlags(const std::vector<std::string>& command, const fs::path& folder,
                       const TreeCopy& copy) {
  return FlagReader(folder, copy).Read(command);
}

std::vector<std::string> FlagsOfEnvironment(bool is_c) {
  std::vector<std::string> flags;
  for (const auto& [variable, option] :
       {std::pair("CPATH", "-I"),
        std::pair(is_c ? "C_INCLUDE_PATH" : "CPLUS_INCLUDE_PATH", "-isystem")}) {
    const char* const folders = std::getenv(variable);
    if (folders == nullptr || *folders == '\0') continue;
    for (const std::string_view folder : Split(folders, ':')) {
      flags.push_back(option + std::string(folder.empty() ? "." : folder));
    }
  }
  return flags;
}

}  // namespace setbve::native

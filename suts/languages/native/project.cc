#include "suts/languages/native/project.h"

#include <set>

#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compile_commands.h"
#include "suts/languages/native/declared_names.h"

namespace setbve {
namespace {

// The qualified names, without parameters, that GNU's or LLVM's linker misses.
std::set<std::string> MissingNames(std::string_view errors) {
  std::set<std::string> names;
  for (std::string_view line : Split(errors, '\n')) {
    for (const std::string_view mark : {"undefined reference to `", "undefined symbol: "}) {
      const size_t at = line.find(mark);
      if (at == std::string_view::npos) continue;
      line.remove_prefix(at + mark.size());
      const std::string_view name = line.substr(0, line.find_first_of("(['<"));
      names.emplace(name.substr(name.rfind(' ') + 1));  // As in "vtable for X".
    }
  }
  return names;
}

class Project {
 public:
  Project(const Dialect& dialect, std::vector<CompileCommand> commands, const std::string& file)
      : is_cpp_(dialect.extension == kCppDialect.extension),
        commands_(std::move(commands)),
        file_(PortablePath(file)) {}

  // Adds the source that most likely defines each name. Says whether any is new.
  bool Supply(const std::set<std::string>& names) {
    const size_t before = sources_.size();
    const std::set<std::string> tried = sources_;
    for (const std::string& name : names) {
      std::pair<int, std::string> best;
      for (const CompileCommand& command : commands_) {
        const std::string path = PortablePath(command.file);
        if (path == file_ || tried.contains(path)) continue;
        if (const int score = ScoreAsDefinition(path, name); score > best.first) {
          best = {score, path};
        }
      }
      if (best.first > 0) sources_.insert(best.second);
    }
    return sources_.size() > before;
  }

  std::set<std::string>& sources() { return sources_; }

  // One command compiles all the sources, so it has the paths and macros of them all.
  std::string Flags() const {
    std::vector<std::string> flags;
    std::set<std::string> settings;
    std::set<std::string> left = sources_;
    std::string sources;
    for (const CompileCommand& command : commands_) {
      const std::string path = PortablePath(command.file);
      const bool is_added = left.erase(path) > 0;
      if (!is_added && &command != commands_.data()) continue;
      const std::set<std::string> earlier = settings;
      for (const std::string& flag : command.flags) {
        const std::string setting = flag.substr(0, flag.find('='));
        if (setting == "-std" && command.is_c() == is_cpp_) continue;
        if (!earlier.contains(setting)) flags.push_back(flag);
        settings.insert(setting);
      }
      if (!is_added) continue;
      sources +=
          is_cpp_ && command.is_c() ? " -xc " + ShellWord(path) + " -xnone" : ' ' + ShellWord(path);
      if (!is_cpp_ && !command.is_c()) sources += " -lstdc++";
    }
    return absl::StrJoin(flags, " ") + sources;
  }

 private:
  bool is_cpp_;
  std::vector<CompileCommand> commands_;
  std::string file_;
  std::set<std::string> sources_;
};

// A file may well compile without its project's flags.
void RequireCompilesAlone(const Compilation& compilation, const std::string& flaw) {
  const std::string_view errors = compilation.errors;
  const std::string_view start = errors.substr(0, errors.find("error: "));
  const bool blames_the_call = start.substr(start.rfind('\n') + 1).starts_with("setbve-");
  if (!compilation.library.empty() || blames_the_call) return;
  throw UsageError(
      "%s, and the file does not compile without it; let your build write it again, or remove it "
      "and give the flags with --cxxflags",
      flaw);
}

}  // namespace

std::string ProjectFlags(const Dialect& dialect, const SubjectSpec& spec, const std::string& file,
                         const std::string& shim) {
  const std::string& own = spec.cxxflags;
  auto [commands, flaw] = FindCompileCommands(file, spec.copy);
  if (!flaw.empty()) {
    if (commands.empty()) RequireCompilesAlone(Compiler(dialect, own).Build(shim), flaw);
    Log(flaw + ", so its flags are not used.");
  }
  if (commands.empty()) return own;
  Project project(dialect, std::move(commands), file);
  const auto flags = [&] { return std::string(Trim(project.Flags() + ' ' + own)); };
  const auto build = [&] { return Compiler(dialect, flags()).Build(shim); };
  // Builds that fail are not cached, so the way past them is.
  const std::filesystem::path memory = CachePath(flags() + shim, ".sources");
  if (std::filesystem::exists(memory)) {
    const std::string known = ReadFile(memory, 1 << 26);
    for (const std::string_view path : Split(known, '\n')) project.sources().emplace(path);
    if (!build().library.empty()) return flags();
    project.sources().clear();
  }
  Compilation compilation = build();
  while (compilation.library.empty() && project.Supply(MissingNames(compilation.errors))) {
    compilation = build();
  }
  if (!compilation.library.empty()) WriteAtomically(memory, absl::StrJoin(project.sources(), "\n"));
  return flags();
}

}  // namespace setbve

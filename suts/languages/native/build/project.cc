#include "suts/languages/native/build/project.h"

#include <set>

#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/definition_score.h"
#include "suts/languages/native/build/fitted_flags.h"
#include "suts/languages/native/build/layout.h"
#include "suts/languages/native/build/old_version.h"

namespace setbve::native {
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

// The flag that forces a header on the C++ sources alone.
std::string OnlyForCpp(const std::string& header) {
  const std::string name = std::filesystem::exists(header) ? RealPath(header).native() : header;
  return "-include" + Cached("#ifdef __cplusplus\n#include \"" + name + "\"\n#endif\n", ".h");
}

class Project {
 public:
  // Without commands, it goes by the layout of the folders.
  Project(const Dialect& dialect, std::vector<CompileCommand> commands, const std::string& file,
          const SubjectSpec& spec)
      : is_cpp_(dialect.extension == kCppDialect.extension),
        copy_(spec.copy),
        own_(OwnFlags(spec)),
        commands_(std::move(commands)),
        file_(PortablePath(file)) {
    if (commands_.empty()) commands_ = layout_.emplace(file, spec.copy, own_).Sources();
  }

  // Adds the source that most likely defines each name. Says whether any is new.
  bool Supply(const std::set<std::string>& names) {
    const size_t before = sources_.size();
    const std::set<std::string> tried = sources_;
    for (const std::string& name : names) {
      if (const std::string source = SourceOf(name, tried); !source.empty()) {
        sources_.insert(source);
      }
    }
    return sources_.size() > before;
  }

  bool is_alone() const { return commands_.size() == 1 && layout_; }
  bool is_guessed() const { return layout_.has_value(); }
  std::set<std::string>& sources() { return sources_; }

  // One command compiles all the sources, so it has the paths and macros of them all.
  std::string Flags() const {
    std::vector<std::string> flags;
    std::set<std::string> settings;
    std::set<std::string> flags_of_c;
    bool has_c = !is_cpp_;
    for (const CompileCommand* command : CommandsInUse()) {
      has_c |= command->is_c() && sources_.contains(PortablePath(command->file));
      const std::set<std::string> earlier = settings;
      for (const std::string& flag : FlagsOfCommand(*command)) {
        const std::string setting = flag.substr(0, flag.find('='));
        if (setting == "-std" && command->is_c() == is_cpp_) continue;
        if (command->is_c()) flags_of_c.insert(flag);
        if (!earlier.contains(setting)) flags.push_back(flag);
        settings.insert(setting);
      }
    }
    for (std::string& flag : flags) {
      if (has_c && flag.starts_with("-include") && !flags_of_c.contains(flag)) {
        flag = OnlyForCpp(flag.substr(8));
      }
    }
    return ShellLine(flags) + Sources();
  }

 private:
  std::vector<std::string> FlagsOfCommand(const CompileCommand& command) const {
    if (layout_) return layout_->IncludeFlags(command.file);
    return FlagsForCompiler(command.is_c() ? kCDialect : kCppDialect,
                            ReadFlags(command.words, command.folder, copy_), own_);
  }

  // The file's own command, and those of the sources that have been added.
  std::vector<const CompileCommand*> CommandsInUse() const {
    std::vector<const CompileCommand*> used;
    std::set<std::string> left = sources_;
    for (const CompileCommand& command : commands_) {
      if (left.erase(PortablePath(command.file)) > 0 || used.empty()) used.push_back(&command);
    }
    return used;
  }

  std::string Sources() const {
    std::string sources;
    for (const CompileCommand* command : CommandsInUse()) {
      const std::string path = PortablePath(command->file);
      if (!sources_.contains(path)) continue;
      sources += is_cpp_ && command->is_c() ? " -xc " + ShellWord(path) + " -xnone"
                                            : ' ' + ShellWord(path);
      if (!is_cpp_ && !command->is_c()) sources += " -lstdc++";
    }
    return sources;
  }

  // Files that merely lie side by side may be two versions, so a tie among them is not broken.
  std::string SourceOf(const std::string& name, const std::set<std::string>& tried) const {
    std::pair<int, std::string> best;
    for (const CompileCommand& command : commands_) {
      const std::string path = PortablePath(command.file);
      if (path == file_ || tried.contains(path) || !std::filesystem::exists(path)) continue;
      const int score = ScoreAsDefinition(path, name);
      if (score > best.first) {
        best = {score, path};
      } else if (score == best.first && layout_) {
        best.second.clear();
      }
    }
    return best.second;
  }

  bool is_cpp_;
  TreeCopy copy_;
  std::vector<std::string> own_;  // The words of --cxxflags.
  std::optional<Layout> layout_;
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

std::string FindFlags(const Dialect& dialect, const SubjectSpec& spec, const std::string& file,
                      const std::string& shim) {
  std::vector<std::string> words = OwnFlags(spec);
  // The compiler searches these before the folders that the environment itself names.
  if (spec.copy) std::ranges::copy(SearchPathFlags(dialect, spec.copy), std::back_inserter(words));
  // The user's own text is kept if possible, since an exported test expands its variables anew.
  const std::string own = words == ShellWords(spec.cxxflags) ? spec.cxxflags : ShellLine(words);
  auto [commands, flaw] = FindCompileCommands(file, spec.copy);
  if (!flaw.empty()) {
    if (commands.empty()) RequireCompilesAlone(Compiler(dialect, own).Build(shim), flaw);
    Log(flaw + ", so its flags are not used.");
  }
  Project project(dialect, std::move(commands), file, spec);
  const auto flags = [&] { return std::string(Trim(project.Flags() + ' ' + own)); };
  const auto build = [&] { return Compiler(dialect, flags()).Build(shim); };
  if (project.is_alone()) return flags();
  // Builds that fail are not cached, so the way past them is.
  const std::filesystem::path memory = CachePath(flags() + shim, ".sources");
  const std::string known = std::filesystem::exists(memory) ? ReadFile(memory, 1 << 26) : "";
  if (!known.empty()) {
    for (const std::string_view path : Split(known, '\n')) project.sources().emplace(path);
    if (build().library.empty()) project.sources().clear();
  }
  // Each source may need further ones, and a build without optimisation tells that far sooner.
  Compilation compilation = build();
  while (compilation.library.empty() && project.Supply(MissingNames(compilation.errors))) {
    while (project.Supply(MissingNames(Compiler(dialect, flags() + " -O0").Build(shim).errors))) {
    }
    compilation = build();
  }
  if (compilation.library.empty() || project.sources().empty()) return flags();
  WriteAtomically(memory, absl::StrJoin(project.sources(), "\n"));
  if (project.is_guessed()) {
    Log(absl::StrFormat("Linking with %s; to choose other sources, give them with --cxxflags.",
                        Printable(absl::StrJoin(project.sources(), ", "), 200)));
  }
  return flags();
}

}  // namespace

std::string ProjectFlags(const Dialect& dialect, const SubjectSpec& spec, const std::string& file,
                         const std::string& shim) {
  std::string flags = FindFlags(dialect, spec, file, shim);
  if (spec.copy) RequireOwnFiles(Compiler(dialect, flags).Build(shim), spec.copy);
  return flags;
}

}  // namespace setbve::native

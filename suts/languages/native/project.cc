#include "suts/languages/native/project.h"

#include <set>

#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/declared_names.h"
#include "suts/languages/native/layout.h"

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
  // Without commands, it goes by the layout of the folders.
  Project(const Dialect& dialect, std::vector<CompileCommand> commands, const std::string& file,
          const SubjectSpec& spec)
      : is_cpp_(dialect.extension == kCppDialect.extension),
        commands_(std::move(commands)),
        file_(PortablePath(file)) {
    if (commands_.empty()) commands_ = layout_.emplace(file, spec.copy, spec.cxxflags).Sources();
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
    std::set<std::string> left = sources_;
    std::string sources;
    for (const CompileCommand& command : commands_) {
      const std::string path = PortablePath(command.file);
      const bool is_added = left.erase(path) > 0;
      if (!is_added && &command != commands_.data()) continue;
      const std::set<std::string> earlier = settings;
      for (const std::string& flag :
           layout_ ? layout_->IncludeFlags(command.file) : command.flags) {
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
  // Files that merely lie side by side may be two versions, so a tie among them is not broken.
  std::string SourceOf(const std::string& name, const std::set<std::string>& tried) const {
    std::pair<int, std::string> best;
    for (const CompileCommand& command : commands_) {
      const std::string path = PortablePath(command.file);
      if (path == file_ || tried.contains(path)) continue;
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

}  // namespace

std::string ProjectFlags(const Dialect& dialect, const SubjectSpec& spec, const std::string& file,
                         const std::string& shim) {
  const std::string& own = spec.cxxflags;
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

}  // namespace setbve

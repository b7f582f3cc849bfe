#include "suts/versions/untracked.h"

#include <fstream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "suts/base/text.h"

namespace setbve::inline versions {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPythonModuleEndings = ".py .pyc .so";
constexpr std::string_view kScriptModuleEndings = ".js .cjs .mjs .jsx .ts .cts .mts .tsx";
constexpr std::string_view kHeaderEndings = ".h .hh .hpp .hxx .inc .inl";
constexpr std::string_view kNativeSourceEndings = ".c .cc .cpp .cxx";

bool HasEnding(std::string_view name, std::string_view endings) {
  return std::ranges::any_of(Words(endings),
                             [&](std::string_view ending) { return name.ends_with(ending); });
}

bool HoldsAnyOf(const fs::path& folder, std::string_view names) {
  return std::ranges::any_of(Words(names),
                             [&](std::string_view name) { return IsPresent(folder / name); });
}

// "a/limits.cpython-311.so" gives "limits".
std::string BareName(const fs::path& path) {
  const std::string name = path.filename();
  return name.substr(0, name.find('.'));
}

bool IsInstalledOrBuiltFolder(const fs::path& folder) {
  const std::string name = '/' + folder.filename().native();
  if (HasEnding(name, "/build /dist /out")) return !IsPresent(folder / "__init__.py");
  return HasEnding(name,
                   "/node_modules /bower_components /site-packages /dist-packages /CMakeFiles "
                   "/vcpkg_installed .egg-info .dist-info") ||
         HoldsAnyOf(folder,
                    "pyvenv.cfg conda-meta CMakeCache.txt build.ninja compile_commands.json "
                    "CACHEDIR.TAG");
}

bool IsBuiltFile(const fs::path& file) {
  return HasEnding(file.native(),
                   ".o .a .so .node .gch .pch /compile_commands.json /CMakeCache.txt "
                   "/cmake_install.cmake");
}

bool IsBytecodeCache(const std::string& name) { return absl::StrContains(name, "__pycache__"); }

// A run file, a result for CI, a page, or the file that this process prints to.
bool IsSetbveOutput(const fs::path& folder, const std::string& name) {
  if (absl::StrContains(name, ".setbve")) return true;
  std::error_code unreadable;
  for (const char* stream : {"/proc/self/fd/1", "/proc/self/fd/2"}) {
    if (fs::equivalent(folder / name, stream, unreadable)) return true;
  }
  if (!HasEnding(name, ".xml .md .html") || !fs::is_regular_file(folder / name, unreadable)) {
    return false;
  }
  std::string start(1024, '\0');
  std::ifstream(folder / name).read(start.data(), std::ssize(start));
  return start.starts_with("## setbve ") ||
         absl::StrContains(start, "<testsuites name=\"setbve ") ||
         absl::StrContains(start, "'nonce-setbve'");
}

// What an import would know the file by, with its language. Empty if it is no module.
std::string ModuleKey(const fs::path& name) {
  if (HasEnding(name.native(), kPythonModuleEndings)) {
    const fs::path folder = name.parent_path();
    return "python " + (BareName(name) == "__init__" ? folder : folder / BareName(name)).native();
  }
  if (!HasEnding(name.native(), kScriptModuleEndings)) return "";
  return "script " + (name.parent_path() / name.stem()).native();
}

// The names that the revision's code imports, includes or opens without a condition.
class NeededNames {
 public:
  explicit NeededNames(const Repository& repository) {
    if (!repository.history) return;
    std::vector<std::string> command = {
        "grep",
        "-hIE",
        "--no-color",
        "--no-line-number",
        "--no-column",
        "-e",
        R"(^(import|from|\} from|export .* from|# *include)\b|__has_include)",
        "-e",
        R"(^[a-zA-Z_].*(require|open|read_text|read_bytes|readFileSync)\()",
        repository.old_commit,
        "--"};
    for (const std::string_view endings :
         {std::string_view(".py"), kScriptModuleEndings, kHeaderEndings, kNativeSourceEndings}) {
      for (const std::string_view ending : Words(endings)) {
        command.push_back("*" + std::string(ending));
      }
    }
    const std::string lines = repository.history->Run(command).output;
    for (const std::string_view line : Split(lines, '\n')) {
      const bool is_optional = line.find("__has_include") != std::string_view::npos ||
                               line.starts_with("try") || line.starts_with("if") ||
                               line.starts_with("def ");
      AddNames(std::string(line), is_optional ? optional_ : needed_);
    }
  }

  bool Has(const std::string& name) const {
    return needed_.contains(name) && !optional_.contains(name);
  }

 private:
  // "a/b.json" holds the names a, b.json, b and json.
  static void AddNames(std::string line, std::set<std::string, std::less<>>& names) {
    const auto parts_names = [](char c) {
      return absl::ascii_ispunct(c) && c != '_' && c != '-' && c != '.';
    };
    std::ranges::replace_if(line, parts_names, ' ');
    for (const std::string_view word : Words(line)) {
      names.emplace(word);
      for (const std::string_view part : Split(word, '.')) {
        if (!part.empty()) names.emplace(part);
      }
    }
  }

  std::set<std::string, std::less<>> needed_;
  std::set<std::string, std::less<>> optional_;
};

class UntrackedSorter {
 public:
  UntrackedSorter(const Repository& repository, fs::path folder)
      : repository_(repository), folder_(std::move(folder)) {
    for (const auto& [name, id] : repository.old_files) {
      NoteFoldersOf(name);
      if (const std::string key = ModuleKey(name); !key.empty()) old_modules_.insert(key);
      if (IsCode(name)) {
        for (const fs::path& part : fs::path(name)) old_code_names_.insert(BareName(part));
      }
      if (HasEnding(name, kHeaderEndings) && !IsPresent(folder_ / name)) {
        removed_headers_.insert(fs::path(name).filename());
      }
    }
    for (const std::string& name : repository.tracked) NoteFoldersOf(name);
  }

  Untracked Sort() {
    Untracked sorted;
    std::set<std::string> shared(repository_.ignored.begin(), repository_.ignored.end());
    for (const std::string& name : repository_.untracked) {
      if (repository_.old_files.contains(name)) {
        sorted.added.insert(name);  // It has only left the index.
      } else if (const std::optional<std::string> whole = InstalledOrBuiltPart(name)) {
        shared.insert(*whole);
      } else if (!IsBytecodeCache(name) && !IsSetbveOutput(folder_, name)) {
        (IsNeeded(name) ? sorted.borrowed : sorted.added).insert(name);
      }
    }
    for (const std::string& name : shared) {
      if (!IsBytecodeCache(name) && !Shadows(name)) sorted.shared.push_back(name);
    }
    return sorted;
  }

 private:
  static bool IsCode(const std::string& name) {
    return !ModuleKey(name).empty() || HasEnding(name, kHeaderEndings) ||
           HasEnding(name, kNativeSourceEndings);
  }

  void NoteFoldersOf(const fs::path& name) {
    fs::path folder = name.parent_path();
    while (!folder.empty() && known_folders_.insert(folder).second) folder = folder.parent_path();
  }

  // The outermost part of `name` that a tool has made, and of which git knows nothing.
  std::optional<std::string> InstalledOrBuiltPart(const fs::path& name) {
    fs::path part;
    for (const fs::path& step : name) {
      part /= step;
      if (known_folders_.contains(part)) continue;
      const auto [verdict, is_new] = is_installed_or_built_.emplace(part, false);
      if (is_new) {
        std::error_code unreadable;
        verdict->second = fs::is_directory(folder_ / part, unreadable)
                              ? IsInstalledOrBuiltFolder(folder_ / part)
                              : IsBuiltFile(folder_ / part);
      }
      if (verdict->second) return part;
    }
    return std::nullopt;
  }

  bool Shadows(const fs::path& name) const {
    const fs::path package = name / "__init__.py";
    return old_modules_.contains(ModuleKey(IsPresent(folder_ / package) ? package : name)) ||
           removed_headers_.contains(name.filename());
  }

  // An import names a file, or the first of its folders that git does not know. Any code of that
  // name in the revision is taken to be what the import means.
  bool IsNeeded(const fs::path& name) {
    if (!needed_) needed_.emplace(repository_);
    fs::path part;
    for (const fs::path& step : name) {
      part /= step;
      if (!known_folders_.contains(part)) break;
    }
    if (old_code_names_.contains(BareName(part))) return false;
    if (part != name && IsCode(name) && needed_->Has(BareName(part))) return true;
    if (old_code_names_.contains(BareName(name))) return false;
    return needed_->Has(ModuleKey(name).empty() ? name.filename().native() : BareName(name));
  }

  const Repository& repository_;
  fs::path folder_;
  std::set<fs::path> known_folders_;  // Those that hold a file of the revision or the index.
  std::set<std::string> old_modules_;
  std::set<std::string> old_code_names_;
  std::set<fs::path> removed_headers_;
  std::map<fs::path, bool> is_installed_or_built_;
  std::optional<NeededNames> needed_;
};

}  // namespace

Untracked SortUntracked(const Repository& repository, const fs::path& work_tree) {
  return UntrackedSorter(repository, work_tree / repository.folder).Sort();
}

}  // namespace setbve::inline versions

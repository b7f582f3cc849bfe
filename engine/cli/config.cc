#include "engine/cli/config.h"

#include <fnmatch.h>

#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "engine/cli/output.h"
#include "suts/base/console.h"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/language.h"

namespace setbve::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kConfigName = "setbve.toml";
constexpr size_t kMostConfigBytes = 4 << 20;
constexpr size_t kMostFilesToMatch = 20'000;
// Compiler options whose value is a path. None is the start of a later one.
constexpr std::string_view kPathOptions =
    "-I -L -isystem -iquote -idirafter -include -imacros --sysroot= @";

// A path of the file's, as the working folder sees it.
std::string FromHere(const Config& config, const fs::path& path) {
  if (path.is_absolute()) return path;
  return fs::absolute(config.file.parent_path() / path)
      .lexically_normal()
      .lexically_proximate(fs::current_path());
}

std::string FlagsFromHere(const Config& config) {
  std::vector<std::string> words;
  const std::vector<std::string_view> options = Words(kPathOptions);
  for (std::string word : config.cxxflags) {
    const auto option = std::ranges::find_if(
        options, [&](std::string_view name) { return word.starts_with(name); });
    const size_t start = option == options.end() ? 0 : option->size();
    std::error_code unreadable;
    const bool is_path =
        start > 0 ? start < word.size() : fs::exists(config.file.parent_path() / word, unreadable);
    if (is_path) word = word.substr(0, start) + FromHere(config, word.substr(start));
    words.push_back(ShellWord(word));
  }
  return absl::StrJoin(words, " ");
}

bool LacksFlags(const Config& config, const std::string& subject, const SubjectSpec& spec) {
  const Language* const language = LanguageOf(subject);
  return !config.cxxflags.empty() && spec.cxxflags.empty() && language != nullptr &&
         language->can_run_in_process;
}

// Equal for two names of one function. A file's path leads from `folder`.
Location PlaceOfFunction(const fs::path& folder, const std::string& subject) {
  const Language* const language = LanguageOf(subject);
  if (language == nullptr) return {};
  Location place = About(Printable(subject, 100), [&] { return Locate(*language, subject); });
  if (std::error_code unreadable; !place.is_module) {
    place.container = fs::weakly_canonical(fs::absolute(folder / place.container), unreadable);
  }
  return place;
}

class Entries {
 public:
  explicit Entries(const Config& config) {
    for (const Config::Function& function : config.functions) {
      const Location place = PlaceOfFunction(config.file.parent_path(), function.subject);
      entries_[{place.container, place.function}] = &function;
    }
  }

  // Null if the file has nothing on it.
  const Config::Function* For(const std::string& subject) const {
    if (entries_.empty()) return nullptr;
    try {
      const Location place = PlaceOfFunction({}, subject);
      const auto entry = entries_.find({place.container, place.function});
      return entry == entries_.end() ? nullptr : entry->second;
    } catch (const UsageError&) {
      return nullptr;  // Loading it will name the problem.
    }
  }

 private:
  std::map<std::array<std::string, 2>, const Config::Function*> entries_;
};

fs::path HomeOf(const Config& config) {
  return fs::absolute(config.file).parent_path().lexically_normal();
}

// A pattern as a path from the file's folder, without a slash at its end.
std::string GlobOf(const Config& config, const std::string& pattern) {
  const fs::path glob = (fs::path(pattern) / "").lexically_normal().parent_path();
  return glob.is_absolute() ? glob.lexically_relative(HomeOf(config)) : glob;
}

// The pattern is the file's, and the path is the working folder's. A folder stands for all in it.
bool Matches(const Config& config, const std::string& pattern, const fs::path& path) {
  const fs::path inside = fs::absolute(path).lexically_normal().lexically_relative(HomeOf(config));
  std::string glob = GlobOf(config, pattern);
  // Since a star also matches slashes, only "no folder at all" needs care.
  while (fnmatch(glob.c_str(), inside.c_str(), FNM_LEADING_DIR) != 0) {
    const size_t stars = glob.find("**/");
    if (stars == std::string::npos) return false;
    glob.erase(stars, 3);
  }
  return true;
}

// Of FILE:FUNCTION, or of a pattern for that.
std::string FilePart(const std::string& name) { return name.substr(0, name.find(':')); }

bool MatchesFunction(const Config& config, const std::string& pattern, const std::string& subject) {
  const size_t own_colon = pattern.find(':');
  const size_t colon = subject.find(':');
  return own_colon != std::string::npos && colon != std::string::npos &&
         fnmatch(&pattern[own_colon + 1], &subject[colon + 1], 0) == 0 &&
         Matches(config, FilePart(pattern), FilePart(subject));
}

bool ExcludesFunction(const Config& config, const std::string& subject,
                      std::span<const std::string> named) {
  const auto matches = [&](const std::string& pattern) {
    return MatchesFunction(config, pattern, subject);
  };
  const auto is_it = [&](const std::string& path) {
    const Location place = PlaceOfFunction({}, path);
    const Location own = PlaceOfFunction({}, subject);
    return place.container == own.container && place.function == own.function;
  };
  return std::ranges::any_of(config.exclude, matches) && std::ranges::none_of(named, is_it);
}

// Also among the files that a scan does not read. In a huge tree it gives up, and says yes.
bool MatchesAnyFile(const Config& config, const std::string& pattern) {
  std::error_code error;
  if (fs::exists(HomeOf(config) / pattern, error)) return true;
  if (pattern.find_first_of("*?[") == std::string::npos) return false;
  size_t seen = 0;
  for (fs::recursive_directory_iterator entry(HomeOf(config),
                                              fs::directory_options::skip_permission_denied, error);
       !error && entry != end(entry); entry.increment(error)) {
    if (Matches(config, pattern, *entry) || ++seen > kMostFilesToMatch) return true;
    if (entry->path().filename() == ".git") entry.disable_recursion_pending();
  }
  return static_cast<bool>(error);
}

// Of a file that was not read, nothing is known but whether it is there.
bool MatchesAnything(const Config& config, const std::string& pattern,
                     const scan::Project& project) {
  bool has_read_file = false;
  for (const scan::Target& target : project.targets) {
    if (Matches(config, pattern, target.source) ||
        MatchesFunction(config, pattern, target.subject)) {
      return true;
    }
    has_read_file |=
        target.subject != target.source && Matches(config, FilePart(pattern), target.source);
  }
  return !has_read_file && MatchesAnyFile(config, FilePart(pattern));
}

// Discovery may have given flags of its own, and of two such options only the last counts.
void AddFlags(const std::string& flags, std::vector<std::string>& options) {
  const auto option = std::ranges::find(options, "--cxxflags");
  if (option == options.end()) {
    options.insert(options.end(), {"--cxxflags", flags});
  } else if (!absl::StrContains(option[1], flags)) {
    option[1] += " " + flags;
  }
}

SubjectSpec Filled(const Config& config, SubjectSpec spec, const Config::Function* function) {
  std::vector<std::string> used;
  if (LacksFlags(config, spec.name, spec)) {
    spec.cxxflags = FlagsFromHere(config);
    used.emplace_back("--cxxflags");
  }
  if (function != nullptr && function->arguments && !spec.arguments) {
    spec.arguments = function->arguments;
    used.emplace_back("--args");
  }
  if (function != nullptr && !function->examples.empty() && spec.examples.empty()) {
    spec.examples = function->examples;
    used.emplace_back("--example");
  }
  if (!used.empty()) {
    Log("Using " + config.file.native() + " for " + absl::StrJoin(used, " and ") + ".");
  }
  return spec;
}

}  // namespace

// Outside a repository, a folder above may be anyone's, as /tmp is.
fs::path Config::FindFile() {
  std::error_code unreadable;
  fs::path nearest;
  fs::path up;
  for (fs::path folder = fs::current_path(unreadable);; folder = folder.parent_path(), up /= "..") {
    if (nearest.empty() && fs::exists(folder / kConfigName, unreadable)) nearest = up / kConfigName;
    if (nearest == kConfigName || fs::exists(folder / ".git", unreadable)) return nearest;
    if (!folder.has_relative_path()) return {};
  }
}

Config Config::Find() {
  const fs::path file = FindFile();
  if (file.empty()) return {};
  Config config = About(file.native(),
                        [&] { return ParseConfig(DecodeText(ReadFile(file, kMostConfigBytes))); });
  config.file = file;
  return config;
}

SubjectSpec Config::WithFlags(SubjectSpec spec) const {
  return Filled(*this, std::move(spec), nullptr);
}

SubjectSpec Config::WithAll(SubjectSpec spec) const {
  const Function* const function = Entries(*this).For(spec.name);
  return Filled(*this, std::move(spec), function);
}

std::pair<std::vector<std::string>, SubjectSpec> Config::Scope(std::vector<std::string> paths,
                                                               SubjectSpec spec) const {
  if (!file.empty()) Log("Using " + file.native() + ".");
  if (paths.empty()) {
    for (const std::string& path : include) paths.push_back(FromHere(*this, path));
  }
  if (paths.empty()) paths = {"."};
  if (spec.cxxflags.empty()) spec.cxxflags = FlagsFromHere(*this);
  return {std::move(paths), std::move(spec)};
}

bool Config::Excludes(const std::string& source, std::span<const std::string> named_paths) const {
  return std::ranges::any_of(exclude, [&](const std::string& pattern) {
    return Matches(*this, pattern, source) &&
           std::ranges::none_of(named_paths, [&](const std::string& path) {
             return Matches(*this, pattern, FilePart(path));
           });
  });
}

scan::Project Config::Applied(scan::Project project, std::span<const std::string> paths,
                              const SubjectSpec& spec) const {
  std::set<std::string> excluded;
  std::erase_if(project.targets, [&](const scan::Target& target) {
    const bool is_whole_file = Excludes(target.source, paths);
    if (!is_whole_file && !ExcludesFunction(*this, target.subject, paths)) return false;
    excluded.insert(is_whole_file ? target.source : target.subject);
    return true;
  });
  for (const std::string& source : excluded) {
    project.exclusions.push_back({source, file.native() + " excludes it"});
  }
  const Entries entries(*this);
  const std::string flags = FlagsFromHere(*this);
  for (scan::Target& target : project.targets) {
    if (LacksFlags(*this, target.subject, spec)) AddFlags(flags, target.options);
    const Function* const function = entries.For(target.subject);
    if (function == nullptr) continue;
    target.reason.clear();  // As for one that the command line names.
    if (function->arguments) {
      target.options.insert(target.options.end(), {"--args", *function->arguments});
    }
    if (spec.examples.empty()) target.examples = function->examples;
  }
  return project;
}

void Config::WarnOfStrays(const scan::Project& project) const {
  const Entries entries(*this);
  std::set<const Function*> found;
  std::set<fs::path> read;
  std::error_code unreadable;
  for (const scan::Target& target : project.targets) {
    found.insert(entries.For(target.subject));
    if (!functions.empty() && target.subject != target.source) {
      read.insert(fs::weakly_canonical(fs::absolute(target.source), unreadable));
    }
  }
  for (const Function& function : functions) {
    const Location place = PlaceOfFunction(file.parent_path(), function.subject);
    if (!place.is_module && !found.contains(&function) &&
        (read.contains(place.container) || !fs::exists(place.container, unreadable))) {
      Warn(absl::StrFormat("%s: line %d: no function %s was found; check the name", file.native(),
                           function.line, Quoted(function.subject)));
    }
  }
  for (const std::string& pattern : exclude) {
    if (MatchesAnything(*this, pattern, project)) continue;
    Warn(absl::StrFormat("%s: exclude has %s, which matches nothing; check the pattern",
                         file.native(), Quoted(pattern)));
  }
}

}  // namespace setbve::cli

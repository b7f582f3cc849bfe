#include "engine/cli/input_files.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "absl/strings/str_replace.h"
#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/cli/own_files.h"
#include "engine/scan/folder.h"
#include "suts/languages/language.h"

namespace setbve::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSubjectRole = "the subject's code";
constexpr const char* kProjectRole = "part of the project's source";
constexpr const char* kScanRole = "part of a scan's folder";
// What is read beside the files that can hold a subject.
constexpr std::string_view kIncludedExtensions = ".pyi .jsx .tsx .inc .inl .ipp .tpp .def";
constexpr std::string_view kSettingsFiles =
    "setbve.toml compile_commands.json package.json tsconfig.json pyproject.toml .gitignore";

fs::path Resolved(const fs::path& path) {
  std::error_code unreadable;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, unreadable), unreadable);
  return unreadable ? path : resolved;
}

bool IsAmong(std::string_view words, const std::string& word) {
  return std::ranges::count(Words(words), word) > 0;
}

bool HasNameOfSource(const fs::path& path) {
  return LanguageOf("file" + path.extension().native()) != nullptr ||
         IsAmong(kIncludedExtensions, path.extension()) || IsAmong(kSettingsFiles, path.filename());
}

bool HasNameOfTest(const fs::path& path) {
  const std::string words =
      absl::StrReplaceAll(path.stem().native(), {{"_", " "}, {"-", " "}, {".", " "}});
  return IsAmong(words, "test") || IsAmong(words, "tests") || IsAmong(words, "spec") ||
         words.ends_with("Test") || IsAmong("test tests __tests__", path.parent_path().filename());
}

// The user may have a scan.json of their own.
bool HoldsScan(const fs::path& folder) {
  return scan::IsScanFolder(folder) &&
         nlohmann::json::parse(std::ifstream(folder / "scan.json"), nullptr, false)
             .contains("targets");
}

// The folder may hold other files too, such as a report or the project itself.
bool IsNameInScan(const fs::path& inside) {
  if (IsAmong("scan.json revision .gitignore", inside)) return true;
  return !inside.empty() && *inside.begin() == "functions" &&
         IsAmong(".json .setbve .setbve-wal .setbve-shm .old", inside.extension());
}

bool IsLogOfRun(const std::string& path) {
  if (!path.ends_with("-wal") && !path.ends_with("-shm")) return false;
  const std::string run = path.substr(0, path.rfind('-'));
  std::error_code absent;
  return fs::is_regular_file(run, absent) && LooksLikeRunFile(run);
}

// A hard link has no trace of the file's other names.
bool IsLinkToSource(const fs::path& output, std::span<const std::string> folders) {
  std::error_code absent;
  if (folders.empty() || fs::hard_link_count(output, absent) < 2 || absent) return false;
  return std::ranges::any_of(scan::FindSources(folders).files,
                             [&](const SourceFile& file) { return AreOneFile(file.path, output); });
}

}  // namespace

bool AreOneFile(const fs::path& first, const fs::path& second) {
  std::error_code absent;
  return fs::equivalent(first, second, absent) || Resolved(first) == Resolved(second);
}

InputFiles::InputFiles() { AddFile(Config::FindFile(), "the project's settings"); }

InputFiles& InputFiles::AddFile(const std::string& path, std::string role) {
  if (!path.empty()) files_.push_back({path, std::move(role)});
  return *this;
}

InputFiles& InputFiles::AddSubject(const SubjectSpec& spec) {
  const Language* const language = LanguageOf(spec.name);
  if (language == nullptr) return *this;
  const auto add_if_there = [&](const std::string& file) {
    if (std::error_code absent; fs::is_regular_file(file, absent)) AddFile(file, kSubjectRole);
  };
  try {
    const Location location = Locate(*language, spec.name);
    add_if_there(location.container);
    const std::string module = absl::StrReplaceAll(location.container, {{".", "/"}});
    for (const std::string_view extension : Words(location.is_module ? language->extensions : "")) {
      add_if_there(module + std::string(extension));
    }
    // A program's command and the compiler's flags may name files.
    const bool is_command = language->extensions.empty();
    for (const std::string_view word : Words(is_command ? location.container : spec.cxxflags)) {
      add_if_there(absl::StrReplaceAll(std::string(word), {{"'", ""}, {"\"", ""}}));
    }
  } catch (const UsageError&) {
    return *this;  // Loading it will name the problem.
  }
  return *this;
}

InputFiles& InputFiles::AddRun(const std::string& path, const RunInfo& info) {
  AddFile(path, "the run file");
  for (const auto& [file, text] : info.sources) AddFile(file, kSubjectRole);
  return AddSubject({.name = info.identity.subject, .cxxflags = info.recipe.flags});
}

InputFiles& InputFiles::AddScan(const std::string& folder, const scan::Survey& survey) {
  AddFile(fs::path(folder) / "scan.json", kScanRole);
  for (const scan::Function& function : survey.functions) {
    if (files_.back().path != function.target.source) AddFile(function.target.source, kProjectRole);
  }
  return *this;
}

InputFiles& InputFiles::AddOptions(const RunOptions& options) {
  return AddSubject(options.subject).AddFile(options.seeds, "the file of seeds");
}

InputFiles& InputFiles::AddProject(const RunOptions& options, std::span<const std::string> paths) {
  scan_folders_.push_back(Resolved(options.settings.out));
  source_folders_ = {"."};
  for (const std::string& path : paths) {
    if (std::error_code absent; fs::is_directory(path, absent)) {
      source_folders_.push_back(path);
    } else {
      AddFile(path.substr(0, path.find(':')), kProjectRole);
    }
  }
  AddFile(fs::path(options.settings.out) / "scan.json", kScanRole);
  return AddFile(options.settings.out, "the folder of --out").AddOptions(options);
}

std::string InputFiles::RoleOf(const fs::path& output) const {
  const fs::path target = Resolved(output);
  std::error_code absent;
  const bool exists = fs::exists(target, absent);
  for (const File& input : files_) {
    const bool is_it =
        exists ? fs::equivalent(input.path, target, absent)
               : input.path.filename() == output.filename() && Resolved(input.path) == target;
    if (is_it) return input.role;
  }
  for (fs::path folder = target; folder.has_relative_path();) {
    folder = folder.parent_path();
    if (IsNameInScan(target.lexically_relative(folder)) &&
        (std::ranges::count(scan_folders_, folder) > 0 || HoldsScan(folder))) {
      return kScanRole;
    }
  }
  if (IsLogOfRun(target)) return "part of a run file";
  return IsLinkToSource(target, source_folders_) ? kProjectRole : "";
}

void InputFiles::RequireSpared(const std::string& output, Output kind) const {
  if (!IsFileOutput(output)) return;
  std::string role = RoleOf(output);
  if (role.empty() && (HasNameOfSource(output) || HasNameOfSource(Resolved(output)))) {
    const Author author = AuthorOf(output);
    const bool is_test_for_test =
        kind == Output::kTest && (author == Author::kBoth || HasNameOfTest(Resolved(output)));
    if (author > Author::kSetbve && !is_test_for_test) role = kProjectRole;
  }
  if (role.empty()) return;
  throw UsageError("%s is %s, and would be lost; choose another name", Quoted(output), role);
}

void InputFiles::RequireOwn(const std::string& output) const {
  const Author author = AuthorOf(output);
  if (author > Author::kSetbve) {
    throw UsageError(
        "%s %s, and would be lost; move it away, or give another name to -o", Quoted(output),
        author == Author::kBoth ? "was edited after setbve wrote it" : "was not written by setbve");
  }
  if (author == Author::kSetbve) {
    RequireSpared(output);
    RequireResultPath(output);
  }
}

}  // namespace setbve::cli

#include "engine/cli/scan_folder.h"

#include <set>

#include "absl/strings/ascii.h"
#include "archive/store/run_file.h"
#include "engine/ci/comparisons.h"
#include "engine/ci/diff_folder.h"
#include "engine/cli/output.h"
#include "engine/cli/report.h"
#include "engine/results/page.h"
#include "engine/scan/answer.h"
#include "engine/scan/baselines.h"
#include "suts/base/console.h"
#include "suts/languages/language.h"

namespace setbve::cli {
namespace {

// Gives each function a name that is safe in a path, a link and an import, and is its alone.
class FileNames {
 public:
  std::string For(const scan::Target& target) {
    const std::filesystem::path source = target.source;
    std::string stem = source.stem().native() + target.subject.substr(target.source.size());
    std::ranges::replace_if(
        stem, [](char c) { return !absl::ascii_isalnum(c); }, '_');
    stem.resize(std::min<size_t>(stem.size(), 200));
    std::string name = stem;
    for (int number = 2; !taken_.insert(absl::AsciiStrToLower(name)).second; ++number) {
      name = stem + "_" + std::to_string(number);
    }
    return name;
  }

 private:
  std::set<std::string> taken_;
};

void MakeFolder(const std::filesystem::path& folder) {
  std::error_code error;
  if (std::filesystem::create_directories(folder, error); error) {
    throw UsageError("cannot make the folder %s: %s; choose another name", Quoted(folder.native()),
                     error.message());
  }
}

std::string AsUrl(std::string_view name) {
  std::string url;
  for (const char c : name) {
    url += absl::ascii_isalnum(c) || c == '_' || c == '-'
               ? std::string(1, c)
               : absl::StrFormat("%%%02X", static_cast<unsigned char>(c));
  }
  return url;
}

// As each test runner finds them by itself.
std::string ExportedName(ExportFormat format, const std::string& name) {
  switch (format) {
    case ExportFormat::kPytest:
      return "test_" + name + ".py";
    case ExportFormat::kGoogleTest:
      return name + "_test.cc";
    case ExportFormat::kNode:
      return name + ".test.cjs";
    default:
      return name + "." + std::string(kExportFormatNames[format]);
  }
}

// Before anything is written. `folder` is for the functions' pages.
void RequireRoomForPages(const ReportOptions& options, const scan::Survey& survey,
                         const std::filesystem::path& index, const std::filesystem::path& folder) {
  InputFiles inputs;
  inputs.AddScan(options.run, survey);
  if (index != options.out) inputs.RequireOwn(index);
  inputs.RequireSpared(index);
  RequireResultPath(index);
  inputs.RequireOwn(folder / kLibraryFile);
  FileNames names;
  for (const scan::Function& function : survey.functions) {
    if (function.IsExplored()) inputs.RequireOwn(folder / (names.For(function.target) + ".html"));
  }
}

}  // namespace

int SummariseScan(const SummaryOptions& options) {
  const scan::Survey survey = scan::ReadSurvey(options.run);
  if (options.json) {
    Json answer = scan::AnswerJson(survey, options.top);
    ci::AddDiffTo(answer, options.run, survey);
    Out() << Dump(answer) << '\n';
  } else if (ci::IsDiffFolder(options.run)) {
    ci::Comparisons(survey, ci::ReadPlan(options.run)).Print(Out());
  } else {
    scan::PrintAnswer(survey, options.run, options.top, Out());
  }
  return 0;
}

int ReportScan(const ReportOptions& options) {
  const scan::Survey survey = scan::ReadSurvey(options.run);
  std::filesystem::path index = options.out;
  if (std::error_code absent;
      !index.has_filename() || std::filesystem::is_directory(index, absent)) {
    MakeFolder(index);
    index /= "index.html";
  }
  if (index == "-" || index == "/dev/stdout") {
    throw UsageError("a scan's report is several pages; name the first, as in -o report.html");
  }
  WritableTarget(index);
  const std::string folder_name = index.stem().native() + "_files";
  const std::filesystem::path folder = index.parent_path() / folder_name;
  RequireRoomForPages(options, survey, index, folder);
  MakeFolder(folder);
  WriteResult(folder / kLibraryFile, [](std::ostream& out) { out << PageLibrary(); });
  Json answer = scan::AnswerJson(survey, SIZE_MAX);
  FileNames names;
  for (size_t i = 0; i < survey.functions.size(); ++i) {
    const scan::Function& function = survey.functions[i];
    if (!function.IsExplored()) continue;
    const std::string name = names.For(function.target) + ".html";
    try {
      const LoadedRun run = LoadRun(function.run);
      WriteResult(folder / name, [&](std::ostream& out) {
        out << RenderRunPage(run, "../" + AsUrl(index.filename().native()));
      });
      answer["functions"][i]["page"] = AsUrl(folder_name) + "/" + name;
    } catch (const UsageError& error) {
      Warn(Printable(function.target.subject) + " has no page: " + error.what());
    }
  }
  ci::AddDiffTo(answer, options.run, survey);
  WriteResult(index, [&](std::ostream& out) { out << RenderPage(Page::kScan, answer); });
  return 0;
}

int ExportScan(const ExportOptions& options) {
  const scan::Survey survey = scan::ReadSurvey(options.run);
  InputFiles inputs;
  inputs.AddScan(options.run, survey);
  if (options.format == ExportFormat::kBaseline) {
    inputs.RequireSpared(options.out);
    const std::vector<BaselineFile> baselines = scan::BaselinesOf(survey, options.max_inputs);
    WriteResult(options.out, [&](std::ostream& out) { WriteBaselines(baselines, out); });
    return 0;
  }
  const std::string_view format = kExportFormatNames[options.format];
  if (options.out.empty() || options.out == "-") {
    throw UsageError("a scan exports a file for each function; name a folder for them with -o");
  }
  const bool is_table =
      options.format == ExportFormat::kCsv || options.format == ExportFormat::kJsonLines;
  FileNames names;
  std::vector<std::pair<std::string, ExportOptions>> exports;  // Each with its subject.
  for (const scan::Function& function : survey.functions) {
    if (!function.IsExplored()) continue;
    if (!is_table && LanguageOf(function.target.subject)->test_format != format) continue;
    ExportOptions one = options;
    one.run = function.run;
    one.out = std::filesystem::path(options.out) /
              ExportedName(options.format, names.For(function.target));
    inputs.RequireOwn(one.out);
    exports.emplace_back(function.target.subject, one);
  }
  size_t written = 0;
  for (const auto& [subject, one] : exports) {
    MakeFolder(options.out);
    try {
      ExportCommand(one);
      ++written;
    } catch (const UsageError& error) {
      Warn(Printable(subject) + " is left out: " + error.what());
    }
  }
  if (written == 0) {
    throw UsageError("%s has no explored function for the format %s; choose that of its language",
                     Quoted(options.run), format);
  }
  Log(absl::StrFormat("Wrote %d file%s in %s.", written, written == 1 ? "" : "s",
                      Printable(options.out)));
  return 0;
}

}  // namespace setbve::cli

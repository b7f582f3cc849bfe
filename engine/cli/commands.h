// The commands, with their options parsed. Each returns the exit status or throws.
#pragma once

#include <set>

#include "engine/campaign/settings.h"
#include "engine/cli/ci_files.h"
#include "engine/results/picks.h"
#include "engine/service/http_server.h"
#include "suts/versions/load.h"

namespace setbve::cli {

struct RunOptions {
  SubjectSpec subject;
  CampaignSettings settings;
  std::optional<Address> listen;
  std::string seeds;
  bool black_box = false;
  bool is_diff = false;
  bool json = false;
};
int RunCommand(const RunOptions& options);

// What --fail-on names.
enum class Flaw { kCrash, kSuspect, kIncomplete };
inline constexpr Names<Flaw, 3> kFlawNames = {"crash", "suspect", "incomplete"};

struct DiffOptions {
  RunOptions run;
  std::vector<std::string> subjects;  // Or a project's paths.
  BaselineSpec baseline;
  bool fails_if_incomplete = false;
  CiFiles files;
  bool is_slice = false;  // As for a scan.
};
int DiffCommand(const DiffOptions& options);
int DiffProjectCommand(const DiffOptions& options);

// Whether these ask for the functions of a project, and not for one subject.
bool ComparesProject(const DiffOptions& options);

struct ScanOptions {
  RunOptions run;
  std::vector<std::string> paths;
  std::set<Flaw> fail_on;
  CiFiles files;
  bool list = false;
  bool is_slice = false;  // This process is one that a scan has started.
};
int ScanCommand(const ScanOptions& options);

int ListCommand();

struct CallOptions {
  SubjectSpec subject;
  std::vector<std::string> values;
  bool json = false;
};
int CallCommand(const CallOptions& options);

struct SummaryOptions {
  std::string run;
  std::optional<size_t> top;
  bool json = false;
};
int SummaryCommand(const SummaryOptions& options);

enum class ExportFormat { kCsv, kJsonLines, kBaseline, kGoogleTest, kPytest, kNode };
inline constexpr Names<ExportFormat, 6> kExportFormatNames = {"csv",   "jsonl",  "baseline",
                                                              "gtest", "pytest", "node"};

struct ExportOptions {
  std::string run;
  ExportFormat format = ExportFormat::kCsv;
  std::string out;
  size_t max_inputs = kDefaultTestInputs;
  bool raw = false;
};
int ExportCommand(const ExportOptions& options);

struct ReportOptions {
  std::string run;
  std::string out;
};
int ReportCommand(const ReportOptions& options);

struct CheckOptions {
  std::string file;
  SubjectSpec subject;
  bool update = false;
  bool json = false;
};
int CheckCommand(const CheckOptions& options);

struct CompareOptions {
  std::vector<std::string> files;
  SubjectSpec subject;
  std::string best;
  bool json = false;
};
int CompareCommand(const CompareOptions& options);

struct MergeOptions {
  std::vector<std::string> runs;
  std::string out;
  bool force = false;
};
int MergeCommand(const MergeOptions& options);

struct ScalingOptions {
  SubjectSpec subject = {.name = "date"};
  SearchSettings search;
  std::vector<size_t> threads;
  size_t repeats = 3;
  std::string page;
  bool json = false;
};
int ScalingCommand(const ScalingOptions& options);

// Throws UsageError if there is nothing to search.
Subject Searchable(Subject subject);

// The choice of `--confine` that a file records stands, unless `spec` has one.
void KeepConfinement(std::optional<bool> recorded, const std::string& file, SubjectSpec& spec);

}  // namespace setbve::cli

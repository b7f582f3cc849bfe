// Keeps a command from replacing what it reads, or what setbve did not write.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace setbve::scan {
struct Survey;
}  // namespace setbve::scan

namespace setbve::inline archive {
struct RunInfo;
}  // namespace setbve::inline archive

namespace setbve::inline subject {
struct SubjectSpec;
}  // namespace setbve::inline subject

namespace setbve::cli {

struct RunOptions;

// The files that one command reads. They need not exist.
class InputFiles {
 public:
  // With setbve.toml, if there is one.
  InputFiles();

  // `role` completes "it is …".
  InputFiles& AddFile(const std::string& path, std::string role);
  InputFiles& AddSubject(const SubjectSpec& spec);
  InputFiles& AddRun(const std::string& path, const RunInfo& info);
  InputFiles& AddScan(const std::string& folder, const scan::Survey& survey);
  // Of a search, but for the file or folder that it writes.
  InputFiles& AddOptions(const RunOptions& options);
  // Of a scan or a project's diff, with its folder. `paths` are the command line's.
  InputFiles& AddProject(const RunOptions& options, std::span<const std::string> paths);

  // For a file that the user has named. Throws UsageError if it is one of these by any name or
  // link, or if it belongs to any scan's folder. Since a subject can import any of its project's
  // source, no source file of the user's is replaced, but for a test by a test.
  enum class Output { kTest, kOther };
  void RequireSpared(const std::string& output, Output kind = Output::kOther) const;

  // For a file whose name setbve has chosen. Also throws unless setbve wrote what is there.
  void RequireOwn(const std::string& output) const;

 private:
  struct File {
    std::filesystem::path path;
    std::string role;
  };

  // Empty if it is no input.
  std::string RoleOf(const std::filesystem::path& output) const;

  std::vector<File> files_;
  std::vector<std::filesystem::path> scan_folders_;
  std::vector<std::string> source_folders_;
};

// Whether two paths lead to one file, which need not exist yet.
bool AreOneFile(const std::filesystem::path& first, const std::filesystem::path& second);

}  // namespace setbve::cli

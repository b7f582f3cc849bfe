// A scan's folder. scan.json lists the functions. Under functions/, each has a run file and beside
// it a small JSON file with its Standing, so that no file is large and a kill costs only the slices
// that were running.
#pragma once

#include <filesystem>

#include "engine/scan/standing.h"

namespace setbve::scan {

// How far the latest scan got.
struct Spending {
  std::string budget;  // As Budget::Describe has it.
  double seconds = 0;
  bool finished = false;
};

struct Survey {
  std::vector<Function> functions;
  std::vector<Exclusion> exclusions;
};

bool IsScanFolder(const std::string& path);

// Of the disk that has, or would have, that folder.
bool IsNearlyFull(const std::string& path);

// What the latest scan into a folder has found so far. Throws UsageError.
Survey ReadSurvey(const std::string& path);

// Where the run file that is replaced when a function's code changes is kept.
std::string OldRunOf(const std::string& run);

// The project's functions, with what the folder knows of them.
Survey SurveyOf(const std::string& path, const Project& project);

// These throw std::exception.
void SaveStanding(const Function& function);
void WriteWhole(const std::filesystem::path& path, const std::string& content);

// Throws UsageError if the file exists, and does not look like one of setbve's with that field.
void RequireOwn(const std::filesystem::path& path, std::string_view field);

// The right to scan into a folder, which one process holds at a time.
class Folder {
 public:
  // Makes it if need be. Throws UsageError.
  explicit Folder(const std::string& path);

  // Removes the run files of these functions, and of those of the last scan.
  void Forget(const Project& project) const;

  // The project, and the functions of earlier scans that it says nothing about.
  Project WithEarlier(Project project) const;

  Spending spending() const;

  // These throw std::exception.
  void Save(const Project& project) const;
  void Save(const Spending& spending) const;

 private:
  std::filesystem::path path_;
  FileDescriptor lock_;
};

}  // namespace setbve::scan

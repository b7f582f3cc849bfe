#pragma once

#include "archive/store/run_writer.h"
#include "engine/campaign/settings.h"

namespace setbve::inline campaign {

// A run file that is open for writing, and the archive that it holds.
struct OpenRun {
  std::string path;
  RunInfo info;  // Its last leg is the one about to start.
  std::unique_ptr<Archive> archive;
  std::unique_ptr<RunWriter> writer;
};

// Makes or resumes the run file. Throws UsageError, and then has changed nothing.
OpenRun Open(const Subject& subject, const CampaignSettings& settings);

// Sets aside what the process and its workers need of --max-memory, and limits what their calls may
// take. Returns what is left for the archive.
size_t DivideMemory(const Subject& subject, const CampaignSettings& settings);

// Of the file that a run gets without `--out`.
// It ends as the subject's name does, where a call shows a class or a default export's own name.
inline std::string RunFileStem(const std::string& subject, const std::string& function,
                               bool is_diff) {
  const std::string stem =
      subject.ends_with(":default") ? "default" : function.substr(function.rfind('.') + 1);
  return is_diff ? stem + "-diff" : stem;
}

}  // namespace setbve::inline campaign

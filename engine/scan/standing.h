// What a scan knows of one function, beside its run file. These travel and are stored as JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "engine/campaign/status.h"
#include "engine/scan/project.h"

namespace setbve::scan {

// One of a function's best findings, ready to print.
struct Highlight {
  std::string file;
  uint32_t line = 0;
  std::string why;
  std::array<std::string, 2> calls;
  std::array<std::string, 2> outcomes;
  int rank = 0;  // The lower, the more it matters, whatever the function.
};

// What a run file holds.
struct Yield {
  std::vector<Highlight> highlights;  // Best first.
  uint64_t suspects = 0;
  uint64_t thresholds = 0;
  bool crashes = false;
  bool meets_change = false;  // In a diff, its calls may depend on what has changed.
  uint64_t pairs = 0;
  uint64_t calls = 0;
  double search_seconds = 0;
  std::array<uint64_t, 3> cells{};  // By Validity.
  double score_sum = 0;
  uint64_t kinds = 0;  // On record, before near-copies are folded.
};

// What one process has done. It only rises.
struct Work {
  void Add(const Work& other);

  Counts counts;
  decltype(Status::batches) batches{};
  double batch_seconds = 0;
  uint64_t checkpoint_failures = 0;
  double last_save = 0;  // Seconds since 1970.
};

// Why a function is set aside. Folders hold these numbers.
enum class Setback {
  kUnsuitable = 0,     // As far as setbve can see, it cannot be explored.
  kFailed = 1,         // It could have been, but did not load, or its slice was lost.
  kNoLongerLoads = 2,  // In a diff, only the old version loads.
};

struct Standing {
  std::string reason;  // Why it is set aside, if it is.
  Setback setback = Setback::kUnsuitable;
  std::vector<Highlight> crashes;  // Those that were seen before it was set aside.
  uint64_t fingerprint = 0;        // Of the Target, when its run file was last written.
  uint64_t layout = 0;
  uint64_t slices = 0;        // Since its code last changed, like all that follows.
  uint64_t quiet_slices = 0;  // The latest ones, which found nothing new.
  double effort = 0;          // Seconds, times threads.
  double last_discovery = 0;  // Seconds since 1970.
  Yield yield;
};

struct Function {
  // Whether its run file is of today's code.
  bool IsCurrent() const {
    return standing.slices > 0 && standing.fingerprint == target.fingerprint;
  }
  bool IsCallable() const { return target.reason.empty() && standing.reason.empty(); }
  bool IsExplored() const {
    return IsCallable() && IsCurrent() && standing.yield.pairs + standing.yield.suspects > 0;
  }
  // Whether it could have been explored, and was not. A file that cannot be read may hold such.
  bool IsMissed() const;
  // Its suspects, which even one that is set aside may have.
  std::span<const Highlight> Highlights() const;
  std::string WhySkipped() const;  // Empty if it is explored.

  Target target;
  Standing standing;
  std::string run;  // The path of its run file, which may not exist.
};

// NOLINTBEGIN(readability-i*-nam*): the JSON library chooses these names, and its macros the rest.
void to_json(nlohmann::json& json, const Project& project);
void from_json(const nlohmann::json& json, Project& project);
void to_json(nlohmann::json& json, const Function& function);
void from_json(const nlohmann::json& json, Function& function);
void to_json(nlohmann::json& json, const Standing& standing);
void from_json(const nlohmann::json& json, Standing& standing);
void to_json(nlohmann::json& json, const Highlight& highlight);
void from_json(const nlohmann::json& json, Highlight& highlight);
void to_json(nlohmann::json& json, const Yield& yield);
void from_json(const nlohmann::json& json, Yield& yield);
void to_json(nlohmann::json& json, const Work& work);
void from_json(const nlohmann::json& json, Work& work);
// NOLINTEND(readability-i*-nam*)

// One line. A stray byte in a text is replaced.
std::string Encode(const nlohmann::json& json);

}  // namespace setbve::scan

// The changes between two versions of a project, and how a comparison can show that each has run.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "nlohmann/json_fwd.hpp"
#include "suts/isolation/marks.h"

namespace setbve::inline versions {

// One changed segment of code (see languages/outline.h), or the changes to a file that has none.
struct SourceChange {
  // A call exercises the change if it passes `mark`, and all of `earlier` have been passed too, as
  // when a constant is set on loading and then read.
  struct Proof {
    static constexpr Mark kAnyCall = kMostMarks;

    Mark mark = 0;
    std::vector<Mark> earlier;
    bool is_default = false;  // It holds only if the parameters are left at changed defaults.
  };

  std::string file;
  std::vector<uint32_t> lines;          // As the new version numbers them.
  std::vector<uint32_t> deleted_lines;  // As the old one does.
  // Whether it must be exercised. It need not be if no older code in question uses it.
  bool counts = true;
  bool is_data = false;  // Any function may read it.
  std::vector<Proof> proofs;
  std::string why_not_run;  // If functions that lead to it are compared, and it is not run.
  std::vector<std::string> subjects;  // A few that lead to it, nearest first.
};

struct ChangePlan {
  std::string baseline;  // What the user calls the old version.
  std::vector<SourceChange> changes;
  std::array<MarkedFiles, 2> marked;  // For the old version and the new, by the work tree's paths.
  std::map<std::string, std::string>
      moved;                               // The old name of each subject that is in another file.
  std::set<std::string> changed_defaults;  // The functions whose defaults may have changed.
  uint64_t digest = 0;                     // Of the changed files.
};

// NOLINTBEGIN(readability-i*-nam*): the JSON library chooses these names, and its macros the rest.
void to_json(nlohmann::json& json, const SourceChange& change);
void from_json(const nlohmann::json& json, SourceChange& change);
void to_json(nlohmann::json& json, const ChangePlan& plan);
void from_json(const nlohmann::json& json, ChangePlan& plan);
// NOLINTEND(readability-i*-nam*)

}  // namespace setbve::inline versions

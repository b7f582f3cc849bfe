// What a diff says of a whole project.
#pragma once

#include "engine/ci/sheet.h"
#include "engine/regression/diff/findings.h"

namespace setbve::ci {

// What a slice of a diff has found. Its differences are its suspects.
scan::Yield YieldOfDiff(const scan::Target& target, const RunInfo& info, const Archive& archive);

// For a diff of one subject.
Sheet DiffSheet(const RunInfo& info, const Findings& findings);

class Comparisons {
 public:
  // Reads the run files of the functions that were compared.
  Comparisons(scan::Survey survey, uint64_t unchanged);

  size_t differences() const;

  void Print(std::ostream& out) const;
  Json ToJson() const;
  Sheet ToSheet() const;

 private:
  struct Result {
    RunInfo info;
    Findings findings;
  };

  uint64_t calls() const;
  std::string Totals() const;

  scan::Survey survey_;
  uint64_t unchanged_;
  std::map<size_t, Result> results_;  // By the function's place in the survey.
};

}  // namespace setbve::ci

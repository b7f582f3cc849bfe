// What a diff says of a whole project.
#pragma once

#include "engine/ci/sheet.h"
#include "engine/diff/verdict.h"

namespace setbve::ci {

// What a slice of a diff has found. Its differences are its suspects.
scan::Yield YieldOfDiff(const ChangePlan& plan, const scan::Target& target, const RunInfo& info,
                        const Archive& archive);

// For a diff of one subject.
Sheet DiffSheet(const RunInfo& info, const Findings& findings);

// What stands for the run of a function that has none, since it no longer loads.
RunInfo InfoWithoutRun(const std::string& subject);

class Comparisons {
 public:
  // Reads the run files of the functions that were compared. An older folder has no plan.
  Comparisons(scan::Survey survey, const std::optional<ChangePlan>& plan);

  void Print(std::ostream& out) const;
  Json ToJson() const;
  // Adds to what scan::AnswerJson has made of the same survey, for the pages.
  void AddTo(Json& answer) const;
  Sheet ToSheet() const;

 private:
  struct Result {
    RunInfo info;
    Findings findings;
  };

  void Read(size_t i, const std::string& baseline);
  size_t CountDiffering() const;
  uint64_t calls() const;
  Verdict verdict() const;
  std::string Headline() const;
  std::string Grounds() const;  // What the headline says after the verdict.
  using ToFindingsJson = Json (*)(const RunInfo&, const Findings&);
  void AddTo(Json& answer, ToFindingsJson to_json) const;

  scan::Survey survey_;
  std::map<size_t, Result> results_;  // By the function's place in the survey.
  std::set<size_t> concerned_;        // The functions that the change may bear on.
  size_t found_ = 0;                  // Those, and the others.
  std::optional<std::vector<ChangedLines>> changes_;
};

}  // namespace setbve::ci

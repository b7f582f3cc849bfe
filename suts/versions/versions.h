// Two versions of a function as one subject. Where they agree, it answers as the new one does, so
// the search still finds the boundaries near which they may not. Where they disagree it answers
// with an error of its own, whose boundaries are the edges of the differences.
#pragma once

#include "suts/subject/sut.h"
#include "suts/versions/agreement.h"
#include "suts/versions/change_plan.h"

namespace setbve::inline versions {

struct Versions {
  static constexpr size_t kOld = 0;
  static constexpr size_t kNew = 1;

  std::array<Subject, 2> subjects;  // They take the same inputs.
  std::string baseline;             // What people call the old one, such as main.
  std::string identity;             // Of the old one and of the agreement, for run files.
  Agreement agreement;
  Seconds timeout{};
  std::shared_ptr<const ChangePlan> plan;  // Null unless the old one is a git revision.
  bool is_of_project = false;              // The plan is also that of other functions.
  // What each version takes when it is called with no arguments, if that differs and yet is passed.
  std::optional<std::array<std::vector<Value>, 2>> defaults;
  bool compares_defaults = true;          // False if a default that may have changed is never used.
  std::string old_root;                   // The temporary folder of the old one, if it has one.
  std::shared_ptr<const void> old_files;  // What the old one's files last as long as.
};

Subject Versus(std::shared_ptr<const Versions> versions, Signature signature);

// Whether an outcome of that subject stands for a disagreement.
bool IsDisagreement(const Outcome& outcome);

// What such an outcome says. It has only the start of a long text.
struct Disagreement {
  Departure departure = Departure::kNone;
  std::string_view was;
  std::string_view now;
};
// REQUIRES: IsDisagreement(outcome).
Disagreement ReadDisagreement(const Outcome& outcome);

// That subject's sites are the new version's, and the old one's with these bits turned.
inline constexpr Site kOldSiteBits = 0x9e3779b9;

}  // namespace setbve::inline versions

#pragma once

#include "suts/base/error.h"
#include "suts/subject/subject_spec.h"
#include "suts/versions/agreement.h"
#include "suts/versions/change_plan.h"

namespace setbve::inline versions {

// What a subject is compared with: another subject, or itself at a git revision.
struct BaselineSpec {
  std::string name;
  std::string since;
  ErrorDetail errors = ErrorDetail::kType;
  double tolerance = 0;
  std::string exported;  // The root of an OldTree of `since` that another process keeps, if any.
  std::shared_ptr<const ChangePlan> plan;  // Of the changes since then.
  bool is_of_project = false;              // As in Versions.
};

// The revision's code loads, and the work tree's does not. That is a difference.
class NoLongerLoads : public UsageError {
 public:
  using UsageError::UsageError;
};

// The two as one subject; see versions.h. It changes the working folder for a while, so no other
// thread may be at work. Throws UsageError.
Subject LoadVersions(const BaselineSpec& baseline, const SubjectSpec& spec);

}  // namespace setbve::inline versions

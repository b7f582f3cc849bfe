#pragma once

#include "suts/subject/subject_spec.h"

namespace setbve::native {

// These throw UsageError unless this machine can compile such code, and load it.
void RequireCTools(const SubjectSpec& spec);
void RequireCppTools(const SubjectSpec& spec);

}  // namespace setbve::native

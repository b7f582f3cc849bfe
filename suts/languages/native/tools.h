#pragma once

#include "suts/subjects.h"

namespace setbve {

// These throw UsageError unless this machine can compile such code, and load it.
void RequireCTools(const SubjectSpec& spec);
void RequireCppTools(const SubjectSpec& spec);

}  // namespace setbve

// How setbve-finder, and with it libclang, is started.
#pragma once

#include "suts/process/child.h"
#include "suts/subject/subject_spec.h"

namespace setbve::native {

// Its command ends with the program. It runs without CPATH and its kin, for which FlagsToRead has
// flags. Throws UsageError if it is missing.
Launch FinderLaunch();

// What lets libclang read `file` as its project's build does.
std::vector<std::string> FlagsToRead(const SubjectSpec& spec, const std::string& file);

}  // namespace setbve::native

// Finds a subject by its name.
#pragma once

#include "suts/subject/subject_spec.h"

namespace setbve::inline loading {

// The name that the subject will have once it is loaded.
std::string CanonicalName(const std::string& name);

// Compiles or loads the code, to learn its signature. Throws UsageError.
Subject LoadSubject(const SubjectSpec& spec);

}  // namespace setbve::inline loading

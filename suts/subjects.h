#pragma once

#include "suts/sut.h"

namespace setbve {

// A subject as the command line describes it.
struct SubjectSpec {
  std::string name;
  std::optional<std::string> arguments;
};

// Throws UsageError.
Subject LoadSubject(const SubjectSpec& spec);

}  // namespace setbve

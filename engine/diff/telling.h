// A comparison's findings, for people and for programs.
#pragma once

#include <ostream>

#include "engine/diff/findings.h"
#include "suts/languages/test_file.h"

namespace setbve::inline diff {

void PrintDifferences(const RunInfo& info, const Findings& findings, std::ostream& out);
// The same, and the changed conditions that were not seen to go both ways.
void PrintFindings(const RunInfo& info, const Findings& findings, std::ostream& out);

Json FindingsJson(const RunInfo& info, const Findings& findings);

// The same, with what the report draws.
Json FindingsPageJson(const RunInfo& info, const Findings& findings);

// For a function whose new version does not load. Its one difference has no input.
Findings FindingsOfFailedLoad(const std::string& baseline, const std::string& error);

// For tests that hold the new version to its answers, in and just outside each difference.
std::vector<CallGroup> CallsOfFindings(const RunInfo& info, const Findings& findings);

}  // namespace setbve::inline diff

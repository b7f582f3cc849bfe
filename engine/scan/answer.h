// What a scan says of a whole project.
#pragma once

#include <ostream>

#include "engine/results/pair_json.h"
#include "engine/scan/folder.h"

namespace setbve::scan {

struct Totals {
  explicit Totals(const Survey& survey);

  uint64_t functions = 0;
  uint64_t explored = 0;
  uint64_t unreached = 0;  // They are among the skipped.
  Yield yield;             // Of the explored, and without highlights.
};

struct Suspect {
  const Function* function;
  const Highlight* highlight;
};

// The project's best, each fault once. Each function's first comes before any function's second.
std::vector<Suspect> BestSuspects(const Survey& survey, size_t top);

void PrintSuspect(const Highlight& highlight, std::ostream& out);

// The first `top` suspects, or else a screen of them, and then the totals.
void PrintAnswer(const Survey& survey, const std::string& folder, std::optional<size_t> top,
                 std::ostream& out);
Json AnswerJson(const Survey& survey, std::optional<size_t> top);

// What would be explored, and why not the rest.
void PrintList(const Project& project, std::ostream& out);
Json ListJson(const Project& project);

}  // namespace setbve::scan

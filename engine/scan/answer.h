// What a scan says of a whole project.
#pragma once

#include <ostream>

#include "engine/results/pair_json.h"
#include "engine/scan/folder.h"

namespace setbve::scan {

struct Totals {
  explicit Totals(const Survey& survey);

  bool IsComplete() const { return missed == 0 && explored > 0; }
  // One sentence, which says first if the scan is incomplete.
  std::string Headline() const;

  uint64_t functions = 0;
  uint64_t explored = 0;
  uint64_t unreached = 0;  // They are among the missed, and those among the skipped.
  uint64_t missed = 0;
  Yield yield;  // Of the explored, and without highlights.
};

struct Suspect {
  const Function* function;
  const Highlight* highlight;
};

// The project's best, each fault once. Each function's first comes before any function's second.
std::vector<Suspect> BestSuspects(const Survey& survey, size_t top);

// Subjects under their reasons, the commonest reason first, in a few lines.
void PrintByReason(std::string_view heading,
                   const std::map<std::string, std::vector<std::string>>& by_reason,
                   std::ostream& out);

void PrintSuspect(const Highlight& highlight, std::ostream& out);

// The first `top` suspects, or else a screen of them, and then the totals.
void PrintAnswer(const Survey& survey, const std::string& folder, std::optional<size_t> top,
                 std::ostream& out);
Json AnswerJson(const Survey& survey, std::optional<size_t> top);

// What would be explored, and why not the rest.
void PrintList(const Project& project, std::ostream& out);
Json ListJson(const Project& project);

}  // namespace setbve::scan

#include "engine/ci/verdicts.h"

#include <sstream>

#include "engine/scan/answer.h"
#include "suts/base/text.h"

namespace setbve::ci {

std::string Counted(uint64_t count, const std::string& thing) {
  return WithCommas(count) + " " + thing + (count == 1 ? "" : "s");
}

Verdict VerdictOn(const scan::Function& function) {
  return {.subject = function.target.subject,
          .source = function.target.source,
          .line = function.target.line,
          .seconds = function.IsExplored() ? function.standing.yield.search_seconds : 0,
          .why_skipped = function.WhySkipped()};
}

Verdicts ScanVerdicts(const scan::Survey& survey,
                      absl::FunctionRef<bool(const scan::Yield&)> fails) {
  const scan::Totals totals(survey);
  Verdicts verdicts = {"scan", absl::StrFormat("%s and %s in %s explored; %s skipped.",
                                               Counted(totals.yield.suspects, "suspect"),
                                               Counted(totals.yield.thresholds, "threshold"),
                                               Counted(totals.explored, "function"),
                                               WithCommas(totals.functions - totals.explored))};
  for (const scan::Function& function : survey.functions) {
    Verdict& verdict = verdicts.functions.emplace_back(VerdictOn(function));
    const scan::Yield& yield = function.standing.yield;
    if (!function.IsExplored() || yield.suspects == 0) continue;
    std::ostringstream details;
    for (const scan::Highlight& highlight : yield.highlights) {
      scan::PrintSuspect(highlight, details);
    }
    verdict.finding = Counted(yield.suspects, "suspect") + (yield.crashes ? ", with a crash" : "");
    verdict.details = details.str();
    verdict.fails = fails(yield);
  }
  return verdicts;
}

}  // namespace setbve::ci

#include "engine/ci/sheet.h"

#include <sstream>

#include "engine/scan/answer.h"
#include "suts/base/text.h"

namespace setbve::ci {

std::string Counted(uint64_t count, const std::string& thing) {
  return WithCommas(count) + " " + thing + (count == 1 ? "" : "s");
}

Entry EntryFor(const scan::Function& function) {
  return {.subject = function.target.subject,
          .source = function.target.source,
          .line = function.target.line,
          .seconds = function.IsExplored() ? function.standing.yield.search_seconds : 0,
          .why_skipped = function.WhySkipped()};
}

Sheet ScanSheet(const scan::Survey& survey, absl::FunctionRef<bool(const scan::Yield&)> fails) {
  const scan::Totals totals(survey);
  Sheet sheet = {"scan", absl::StrFormat("%s and %s in %s explored; %s skipped.",
                                         Counted(totals.yield.suspects, "suspect"),
                                         Counted(totals.yield.thresholds, "threshold"),
                                         Counted(totals.explored, "function"),
                                         WithCommas(totals.functions - totals.explored))};
  for (const scan::Function& function : survey.functions) {
    Entry& entry = sheet.functions.emplace_back(EntryFor(function));
    const scan::Yield& yield = function.standing.yield;
    if (!function.IsExplored() || yield.suspects == 0) continue;
    std::ostringstream details;
    for (const scan::Highlight& highlight : yield.highlights) {
      scan::PrintSuspect(highlight, details);
    }
    entry.finding = Counted(yield.suspects, "suspect") + (yield.crashes ? ", with a crash" : "");
    entry.details = details.str();
    entry.fails = fails(yield);
  }
  return sheet;
}

}  // namespace setbve::ci

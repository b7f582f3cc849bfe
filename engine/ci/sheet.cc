#include "engine/ci/sheet.h"

#include <sstream>

#include "engine/scan/answer.h"
#include "suts/base/text.h"

namespace setbve::ci {

Entry EntryFor(const scan::Function& function) {
  return {.subject = function.target.subject,
          .source = function.target.source,
          .line = function.target.line,
          .seconds = function.IsExplored() ? function.standing.yield.search_seconds : 0,
          .why_skipped = function.WhySkipped()};
}

Sheet ScanSheet(const scan::Survey& survey, absl::FunctionRef<bool(const scan::Yield&)> fails) {
  const scan::Totals totals(survey);
  Sheet sheet = {"scan", totals.IsComplete() ? "complete" : "incomplete", totals.Headline()};
  for (const scan::Function& function : survey.functions) {
    Entry& entry = sheet.functions.emplace_back(EntryFor(function));
    const scan::Yield yield =
        function.IsExplored()
            ? function.standing.yield
            : scan::Yield{.suspects = function.Highlights().size(), .crashes = true};
    if (yield.suspects == 0) continue;
    entry.why_skipped.clear();
    std::ostringstream details;
    for (const scan::Highlight& highlight : function.Highlights()) {
      scan::PrintSuspect(highlight, details);
    }
    entry.finding = Counted(yield.suspects, "suspect") + (yield.crashes ? ", with a crash" : "");
    entry.details = details.str();
    entry.fails = fails(yield);
  }
  return sheet;
}

}  // namespace setbve::ci

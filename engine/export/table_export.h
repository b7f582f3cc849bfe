// Every pair of an archive, one to a row. Equal archives give equal bytes.
#pragma once

#include <ostream>

#include "archive/archive.h"
#include "archive/scoring/scorer.h"

namespace setbve::inline exports {

struct CsvStyle {
  bool guard_formulas = true;  // An apostrophe before a text that a spreadsheet would run.
  bool for_terminal = false;   // Control characters escaped.
};

bool LooksLikeFormula(std::string_view text);

void ExportCsv(const Archive& archive, const Scoring& scoring, CsvStyle style, std::ostream& out);
void ExportJsonLines(const Archive& archive, const Scoring& scoring, std::ostream& out);

}  // namespace setbve::inline exports

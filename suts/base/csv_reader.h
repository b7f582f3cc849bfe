#pragma once

#include <string>
#include <vector>

namespace setbve::inline base {

struct CsvRow {
  size_t number;  // As a spreadsheet counts them.
  std::vector<std::string> cells;
};

struct CsvTable {
  char separator = ',';
  std::vector<CsvRow> rows;  // Without blank rows and trailing empty cells.
};

// UTF-8 with \n line endings, from UTF-8 or UTF-16 with any. Throws UsageError.
std::string DecodeText(std::string bytes);

// Reads CSV as people save it: UTF-8 or UTF-16, any line ending, and commas, semicolons, tabs or
// bars. Throws UsageError.
CsvTable ParseCsv(std::string bytes);

// The same, from decoded text whose separator is known.
CsvTable SplitCsv(std::string_view text, char separator);

}  // namespace setbve::inline base

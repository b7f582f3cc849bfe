#include "suts/values/seeds.h"

#include <optional>
#include <ranges>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {
namespace {

// Without what word processors and spreadsheets add: fixed spaces, a true minus, a text marker.
std::string Plain(const std::string& cell) {
  std::string text(Trim(absl::StrReplaceAll(
      cell, {{"\u00a0", " "}, {"\u202f", " "}, {"\u200b", ""}, {"\u2212", "-"}})));
  if (text.starts_with('\'')) text.erase(0, 1);
  return absl::AsciiStrToLower(text);
}

bool LooksLikeValue(const std::string& cell) {
  const std::string text = Plain(cell);
  if (std::ranges::count(Words("true false nan inf -inf infinity -infinity"), text) > 0) {
    return true;
  }
  return text.find_first_of("0123456789") < 3 && !absl::ascii_isalpha(text[0]) && text[0] != '#' &&
         std::ranges::count_if(text, absl::ascii_isalpha) < 3;
}

std::optional<std::vector<size_t>> NamedColumns(const CsvRow& row, const Signature& signature) {
  std::vector<size_t> columns;
  for (const Argument& argument : signature) {
    const auto found = std::ranges::find(row.cells, Plain(argument.name), Plain);
    if (found == row.cells.end()) return std::nullopt;
    columns.push_back(found - row.cells.begin());
  }
  return columns;
}

Value ParseCell(const std::string& cell, const Argument& argument, char separator) {
  std::string text = Plain(cell);
  // Where commas do not separate cells they are decimal ones, unless they could group thousands.
  if (const size_t comma = text.find(','); separator != ',' && comma != std::string::npos) {
    if (separator == ';' || text.size() - comma != 4) text[comma] = '.';
  }
  return argument.Parse(text);
}

}  // namespace

std::vector<Value> ParseSeeds(std::string bytes, const Signature& signature) {
  CsvTable table = ParseCsv(std::move(bytes));
  std::optional<std::vector<size_t>> named;
  std::vector<Value> seeds;
  for (CsvRow& row : table.rows) {
    if (row.cells.front().starts_with("# ")) continue;  // A comment, unlike #N/A.
    if (auto columns = NamedColumns(row, signature)) {
      named = std::move(columns);
      continue;
    }
    const bool is_title =
        seeds.empty() && !named &&
        (std::ranges::none_of(row.cells, LooksLikeValue) ||
         std::ranges::any_of(table.rows | std::views::take(10), [&](const CsvRow& later) {
           return NamedColumns(later, signature).has_value();
         }));
    if (is_title) continue;
    if (!named && row.cells.size() == 1 && Words(row.cells[0]).size() == signature.size()) {
      const std::vector<std::string_view> words = Words(row.cells[0]);
      row.cells = std::vector<std::string>(words.begin(), words.end());
    }
    if (!named && row.cells.size() != signature.size()) {
      throw UsageError(
          "row %d has %d column(s); give one for each of %s, or a header that names them",
          row.number, row.cells.size(), PrintSignature(signature));
    }
    for (size_t i = 0; i < signature.size(); ++i) {
      const size_t column = named ? (*named)[i] : i;
      seeds.push_back(About(absl::StrFormat("row %d, column %d", row.number, column + 1), [&] {
        return ParseCell(column < row.cells.size() ? row.cells[column] : "", signature[i],
                         table.separator);
      }));
    }
  }
  if (seeds.empty()) {
    throw UsageError("it holds no input; give one a row, for %s", PrintSignature(signature));
  }
  return seeds;
}

}  // namespace setbve

#include "suts/values/seeds.h"

#include <ranges>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/cells.h"

namespace setbve {
namespace {

constexpr size_t kMostListed = 10;  // Of the bad rows, with their reasons.

// Or like the mark for a missing one.
bool LooksLikeValue(const std::string& cell) {
  const std::string text = PlainCell(cell);
  constexpr std::string_view kValueWords =
      "true false yes no nan inf -inf infinity -infinity n/a #n/a na null none -";
  static const std::vector<std::string_view> words = Words(kValueWords);
  if (std::ranges::count(words, text) > 0) return true;
  return text.find_first_of("0123456789") < 3 && !absl::ascii_isalpha(text[0]) && text[0] != '#' &&
         std::ranges::count_if(text, absl::ascii_isalpha) < 3;
}

// Where a row holds the arguments.
struct SeedLayout {
  // Whether every argument that varies has a column.
  bool IsNamed(const Signature& signature) const {
    return std::ranges::all_of(FreeArguments(signature),
                               [&](size_t i) { return columns[i].has_value(); });
  }

  std::vector<std::optional<size_t>> columns;  // A fixed argument needs none.
  size_t width = 0;
  size_t first_row = 0;  // Those before it are titles.
};

SeedLayout FindLayout(std::span<const CsvRow> rows, const Signature& signature) {
  SeedLayout layout = {.width = signature.size()};
  std::vector<std::string> titles(signature.size());
  for (size_t i = 0; i < std::min<size_t>(rows.size(), 20); ++i) {
    const std::vector<std::string>& cells = rows[i].cells;
    const bool is_text = std::ranges::none_of(cells, LooksLikeValue);
    SeedLayout named = {TitledColumns(cells, signature), cells.size(), i + 1};
    // A title such as "Height of pupils" may come before the header. After anything that could be
    // an input, only the very names make one.
    const bool may_be_header = is_text && layout.first_row == i;
    const auto is_there = [&](const Argument& argument) {
      return std::ranges::count(cells, PlainCell(argument.name), PlainCell) > 0;
    };
    if (may_be_header ? named.IsNamed(signature)
                      : layout.columns.empty() && std::ranges::all_of(signature, is_there)) {
      layout = std::move(named);
    } else if (may_be_header && layout.columns.empty()) {
      ++layout.first_row;
      if (cells.size() == titles.size()) titles = cells;
    }
  }
  if (layout.columns.empty()) {
    std::ranges::copy(AssignColumns(titles, signature), std::back_inserter(layout.columns));
  }
  return layout;
}

std::vector<Value> ReadSeed(const CsvRow& row, const SeedLayout& layout, const Signature& signature,
                            char separator) {
  // An unquoted 4,217 makes one cell too many, and would shift the rest.
  const bool too_short = std::ranges::any_of(layout.columns, [&](std::optional<size_t> column) {
    return column && *column >= row.cells.size();
  });
  if (too_short || row.cells.size() > layout.width) {
    throw UsageError(
        "row %d has %d column(s), not %d; give one for each of %s, or a header that names them",
        row.number, row.cells.size(), layout.width, PrintSignature(signature));
  }
  std::vector<Value> seed;
  for (const std::optional<size_t> column : layout.columns) {
    const Argument& argument = signature[seed.size()];
    seed.push_back(!column
                       ? argument.low
                       : About(absl::StrFormat("row %d, column %d", row.number, *column + 1),
                               [&] { return ParseCell(row.cells[*column], argument, separator); }));
  }
  return seed;
}

// Undoes a wrong guess at the separator: in a list of single values a comma belongs to its number,
// and in a list without separators, spaces part the values.
void Recut(CsvTable& table, const Signature& signature) {
  const size_t arity = signature.size();
  const auto is_single = [](const CsvRow& row) { return row.cells.size() == 1; };
  const auto shows_a_list = [&](const CsvRow& row) {
    return is_single(row) &&
           (LooksLikeValue(row.cells[0]) || TitledColumns(row.cells, signature)[0]);
  };
  const auto is_wide_header = [&](const CsvRow& row) {
    return !is_single(row) && std::ranges::none_of(row.cells, LooksLikeValue);
  };
  const bool is_list = arity == 1 && table.separator == ',' &&
                       std::ranges::any_of(table.rows, shows_a_list) &&
                       std::ranges::none_of(table.rows, is_wide_header);
  const bool is_spaced = arity > 1 && std::ranges::all_of(table.rows, is_single);
  for (CsvRow& row : table.rows) {
    if (is_list) row.cells = {absl::StrJoin(row.cells, ",")};
    if (const std::vector<std::string_view> words = Words(row.cells[0]);
        is_spaced && !words.empty()) {
      row.cells = std::vector<std::string>(words.begin(), words.end());
    }
  }
}

}  // namespace

Seeds ParseSeeds(std::string bytes, const Signature& signature) {
  CsvTable table = ParseCsv(std::move(bytes));
  // A comment, unlike #N/A.
  std::erase_if(table.rows, [](const CsvRow& row) { return row.cells.front().starts_with("# "); });
  Recut(table, signature);
  const SeedLayout layout = FindLayout(table.rows, signature);
  Seeds seeds;
  std::vector<size_t> unexplained;
  for (const CsvRow& row : table.rows | std::views::drop(layout.first_row)) {
    if (layout.first_row > 0 && row.cells == table.rows[layout.first_row - 1].cells) continue;
    try {
      std::ranges::copy(ReadSeed(row, layout, signature, table.separator),
                        std::back_inserter(seeds.values));
    } catch (const UsageError& error) {
      if (seeds.skipped.size() < kMostListed) {
        seeds.skipped.emplace_back(error.what());
      } else {
        unexplained.push_back(row.number);
      }
    }
  }
  if (seeds.values.empty()) {
    if (!seeds.skipped.empty()) throw UsageError("no row can be used: %s", seeds.skipped.front());
    throw UsageError("it holds no input; give one a row, for %s", PrintSignature(signature));
  }
  if (!unexplained.empty()) {
    seeds.skipped.push_back(absl::StrFormat("%d more row(s): %s", unexplained.size(),
                                            Printable(absl::StrJoin(unexplained, ", "), 200)));
  }
  return seeds;
}

void LearnTypicalValues(std::span<const Value> seeds, Signature& signature) {
  for (size_t i = 0; i < signature.size(); ++i) {
    std::vector<Value> column;
    for (size_t at = i; at < seeds.size(); at += signature.size()) {
      column.push_back(seeds[at]);
    }
    std::ranges::sort(column);
    if (!column.empty() && !IsStructured(signature[i].type))
      signature[i].typical = column[column.size() / 2];
  }
}

}  // namespace setbve

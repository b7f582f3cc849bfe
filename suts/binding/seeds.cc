#include "suts/binding/seeds.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/cells.h"
#include "suts/binding/examples.h"
#include "suts/values/json_tree.h"

namespace setbve::inline binding {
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

// Text, and an optional value, may be an empty cell at the end of a row.
bool MayBeBlank(const Argument& argument) {
  return argument.type == Type::kStr || argument.type == Type::kOptional;
}

std::vector<Value> ReadSeed(const CsvRow& row, const SeedLayout& layout, const Signature& signature,
                            char separator) {
  // An unquoted 4,217 makes one cell too many, and would shift the rest.
  bool too_short = false;
  for (size_t i = 0; i < signature.size(); ++i) {
    const std::optional<size_t> column = layout.columns[i];
    too_short |= column && *column >= row.cells.size() && !MayBeBlank(signature[i]);
  }
  if (too_short || row.cells.size() > layout.width) {
    throw UsageError(
        "row %d has %d column(s), not %d; give one for each of %s, or a header that names them",
        row.number, row.cells.size(), layout.width, PrintSignature(signature));
  }
  std::vector<Value> seed;
  for (const std::optional<size_t> column : layout.columns) {
    const Argument& argument = signature[seed.size()];
    const std::string cell = column && *column < row.cells.size() ? row.cells[*column] : "";
    seed.push_back(!column ? argument.typical.value_or(argument.low)
                           : About(absl::StrFormat("row %d, column %d", row.number, *column + 1),
                                   [&] { return ParseCell(cell, argument, separator); }));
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

// `read` makes a seed of a row, or throws UsageError.
Seeds ReadRows(std::span<const CsvRow> rows, const auto& read) {
  Seeds seeds;
  std::vector<size_t> unexplained;
  for (const CsvRow& row : rows) {
    try {
      std::ranges::copy(read(row), std::back_inserter(seeds.values));
    } catch (const UsageError& error) {
      if (seeds.skipped.size() < kMostListed) {
        seeds.skipped.emplace_back(error.what());
      } else {
        unexplained.push_back(row.number);
      }
    }
  }
  if (!unexplained.empty()) {
    seeds.skipped.push_back(absl::StrFormat("%d more row(s): %s", unexplained.size(),
                                            Printable(absl::StrJoin(unexplained, ", "), 200)));
  }
  return seeds;
}

Seeds ReadTable(const CsvTable& table, const SeedLayout& layout, const Signature& signature) {
  return ReadRows(std::span(table.rows).subspan(layout.first_row), [&](const CsvRow& row) {
    const bool repeats_header =
        layout.first_row > 0 && row.cells == table.rows[layout.first_row - 1].cells;
    return repeats_header ? std::vector<Value>()
                          : ReadSeed(row, layout, signature, table.separator);
  });
}

Seeds ReadNumbers(const std::string& text, const Signature& signature) {
  CsvTable table = ParseCsv(text);
  // A comment, unlike #N/A.
  std::erase_if(table.rows, [](const CsvRow& row) { return row.cells.front().starts_with("# "); });
  Recut(table, signature);
  return ReadTable(table, FindLayout(table.rows, signature), signature);
}

// Any cell may be a value here, so only the arguments' own names make a header.
SeedLayout FindTextLayout(std::span<const CsvRow> rows, const Signature& signature) {
  for (size_t i = 0; i < std::min<size_t>(rows.size(), 20); ++i) {
    SeedLayout named = {TitledColumns(rows[i].cells, signature), rows[i].cells.size(), i + 1};
    bool is_complete = true;
    bool has_name = false;
    for (size_t k = 0; k < signature.size(); ++k) {
      const std::optional<size_t> column = named.columns[k];
      is_complete &= column || signature[k].typical || signature[k].IsFixed();
      has_name |= column && PlainCell(rows[i].cells[*column]) == PlainCell(signature[k].name);
    }
    // In a single column of text, the name may also turn up as a value.
    if (is_complete && has_name && (i == 0 || named.width > 1)) return named;
  }
  SeedLayout layout = {.width = signature.size()};
  for (size_t k = 0; k < signature.size(); ++k) layout.columns.emplace_back(k);
  return layout;
}

// Text may hold any separator, so each is tried. The zero stands for none.
Seeds ReadMixed(const std::string& text, const Signature& signature) {
  const std::string body =
      text.starts_with("sep=") ? text.substr(std::min(text.find('\n'), text.size())) : text;
  Seeds best;
  std::optional<std::pair<bool, size_t>> best_score;
  for (const char separator : {ParseCsv(text).separator, ',', ';', '\t', '|', '\0'}) {
    const CsvTable table = SplitCsv(body, separator);
    const SeedLayout layout = FindTextLayout(table.rows, signature);
    Seeds seeds = ReadTable(table, layout, signature);
    const std::pair score(layout.first_row > 0, seeds.values.size());
    if (!best_score || score > *best_score) {
      std::tie(best, best_score) = std::pair(std::move(seeds), score);
    }
  }
  return best;
}

// Each line is a row of one cell. There are none unless most lines look like JSON, and one is.
std::vector<CsvRow> JsonLines(std::string_view text) {
  std::vector<CsvRow> rows;
  if (Trim(text).starts_with("[\n") && JsonTree::accept(text)) {  // One array that holds them all.
    for (const JsonTree& row : ParseJsonTree(text)) rows.push_back({rows.size() + 1, {row.dump()}});
    return rows;
  }
  size_t number = 0;
  for (const std::string_view line : Split(text, '\n')) {
    ++number;
    if (!Trim(line).empty() && !line.starts_with('#')) {
      rows.push_back({number, {std::string(Trim(line))}});
    }
  }
  const auto opens = [](const CsvRow& row) { return row.cells[0].find_first_of("[{") == 0; };
  const auto is_json = [&](const CsvRow& row) {
    return opens(row) && JsonTree::accept(row.cells[0]);
  };
  if (2 * std::ranges::count_if(rows, opens) < std::ssize(rows) ||
      std::ranges::none_of(rows, is_json)) {
    rows.clear();
  }
  return rows;
}

}  // namespace

Seeds ParseSeeds(std::string bytes, const Signature& signature) {
  const std::string text = DecodeText(std::move(bytes));
  const std::vector<CsvRow> lines = JsonLines(text);
  const auto read_line = [&](const CsvRow& row) {
    return About("line " + std::to_string(row.number),
                 [&] { return ReadJsonLine(signature, row.cells[0]); });
  };
  Seeds seeds = !lines.empty()              ? ReadRows(lines, read_line)
                : HasOnlyNumbers(signature) ? ReadNumbers(text, signature)
                                            : ReadMixed(text, signature);
  if (seeds.values.empty()) {
    if (!seeds.skipped.empty()) throw UsageError("no row can be used: %s", seeds.skipped.front());
    throw UsageError("it holds no input; give one a row, for %s", PrintSignature(signature));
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
    if (!column.empty() && !IsStructured(signature[i].type)) {
      signature[i].typical = column[column.size() / 2];
    }
  }
}

}  // namespace setbve::inline binding

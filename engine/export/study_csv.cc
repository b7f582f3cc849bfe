#include "engine/export/study_csv.h"

#include <ranges>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "engine/export/table_export.h"
#include "suts/base/console.h"
#include "suts/binding/cells.h"

namespace setbve::inline exports {
namespace {

constexpr size_t kSampleRows = 100;
constexpr size_t kMostPermuted = 4;  // Arguments, of which every order is tried.

std::string ColumnOf(Descriptor descriptor) {
  return "bd_" + std::string(kDescriptorNames[descriptor]);
}

std::optional<std::vector<Value>> ValuesFor(const Signature& signature,
                                            std::span<const std::string_view> texts,
                                            char separator) {
  std::vector<Value> values;
  try {
    for (const std::string_view text : texts) {
      values.push_back(ParseCell(text, signature[values.size() % signature.size()], separator));
    }
  } catch (const UsageError&) {
    return std::nullopt;
  }
  return values;
}

// Of any size, and however its digits are grouped.
bool IsNumberOrBool(std::string_view cell) {
  const std::string text = PlainCell(cell);
  if (text.find_first_of("0123456789") == std::string::npos) {
    return std::ranges::count(Words("true false inf -inf nan"), text) > 0;
  }
  return text.starts_with("0x") ||
         text.find_first_not_of("0123456789+-e.,'_ ()") == std::string::npos;
}

}  // namespace

StudyCsv::StudyCsv(std::string bytes) {
  CsvTable table = ParseCsv(std::move(bytes));
  separator_ = table.separator;
  for (CsvRow& row : table.rows) {
    if (!header_.empty()) {
      rows_.push_back(std::move(row));
      continue;
    }
    for (std::string& name : row.cells) absl::AsciiStrToLower(&name);
    if (std::ranges::count(row.cells, "i1_1") + std::ranges::count(row.cells, "n_output") > 0) {
      header_ = row.cells;
    }
  }
  is_autobva_ = Find("n_output").has_value();
  for (const std::string& name : header_) {
    const bool describes_outcome = name == "output" || name == "outputtype" || name == "datatype";
    if (is_autobva_ ? Find("n_" + name) && !describes_outcome : name.starts_with("i1_")) {
      arguments_.push_back(name);
    }
  }
  if (arguments_.empty()) {
    throw UsageError(
        "it is neither a run file nor a CSV of SETBVE (column i1_1) or AutoBVA (column n_output)");
  }
  if (!is_autobva_) {
    std::ranges::sort(arguments_, {},
                      [](const std::string& name) { return std::pair(name.size(), name); });
  }
  // Traces and kinds are no part of the archive.
  is_own_ = Find("source").has_value();
  if (is_own_) {
    std::erase_if(rows_, [&](const CsvRow& row) {
      return !PlainCell(Cell(row, "source")).starts_with("archive");
    });
  }
}

std::optional<size_t> StudyCsv::Find(std::string_view column) const {
  const auto found = std::ranges::find(header_, column);
  return found == header_.end() ? std::nullopt : std::optional(found - header_.begin());
}

std::string_view StudyCsv::Cell(const CsvRow& row, std::string_view column) const {
  const std::optional<size_t> index = Find(column);
  if (!index) {
    throw UsageError("it has no column %s; compare results with the same descriptors",
                     Printable(column));
  }
  return *index < row.cells.size() ? std::string_view(row.cells[*index]) : "";
}

double StudyCsv::Number(const CsvRow& row, std::string_view column) const {
  return About(absl::StrFormat("row %d, column %s", row.number, column), [&] {
    if (column.starts_with("bd_")) {
      return static_cast<double>(
          ParseCell(Cell(row, column), Argument::Whole("a descriptor", Type::kI64), separator_));
    }
    const Argument amount = {"a score", Type::kF64, 0, FromFloat(Type::kF64, 1e18)};
    return ToFloat(Type::kF64, ParseCell(Cell(row, column), amount, separator_));
  });
}

Descriptors StudyCsv::descriptors() const {
  Descriptors present;
  for (const std::string_view name : kDescriptorNames.names) {
    if (Find(ColumnOf(kDescriptorNames.Parse(name)))) {
      present.push_back(kDescriptorNames.Parse(name));
    }
  }
  return present;
}

std::vector<std::string_view> StudyCsv::Inputs(const CsvRow& row,
                                               std::span<const std::string> columns) const {
  std::vector<std::string_view> texts;
  for (const std::string& column : columns) {
    const std::string_view text = texts.emplace_back(Cell(row, column));
    if (!IsNumberOrBool(text)) {
      throw UsageError(
          "row %d, column %s: %s is no value; write the number alone, or remove the row",
          row.number, Printable(column), Quoted(text));
    }
  }
  return texts;
}

// Of the first rows, the share whose recorded outcome the subject gives for these columns.
double StudyCsv::Agreement(std::span<const std::string> columns, const Signature& signature,
                           Sut& sut) const {
  double asked = 0;
  double agreed = 0;
  for (const CsvRow& row : rows_ | std::views::take(kSampleRows)) {
    const std::vector<std::string_view> texts = Inputs(row, columns);
    const std::optional<std::vector<Value>> input = ValuesFor(signature, texts, separator_);
    ++asked;
    if (input && Answers(sut, *input, input->size())[0].text == Cell(row, "output")) ++agreed;
  }
  return asked == 0 ? 1 : agreed / asked;
}

// AutoBVA names its columns, in an order of its own. Its recorded outcomes are the last word.
std::vector<std::string> StudyCsv::ArgumentColumns(const Subject& subject, Sut& sut) const {
  const Signature& signature = subject.signature;
  if (signature.size() != arguments_.size()) {
    throw UsageError("it has %d argument(s), and %s takes %d; compare results for one subject",
                     arguments_.size(), Printable(subject.name), signature.size());
  }
  if (!is_autobva_) return arguments_;
  std::vector<std::string> titled;
  for (const size_t i : AssignColumns(arguments_, signature)) titled.push_back(arguments_[i]);
  std::vector<std::string> best = titled;
  double most = Agreement(titled, signature, sut);
  for (std::vector<std::string> order = titled; most < 1 && order.size() <= kMostPermuted;) {
    std::ranges::next_permutation(order);
    if (order == titled) break;
    if (const double share = Agreement(order, signature, sut); share > std::max(most, 0.5)) {
      std::tie(best, most) = std::tie(order, share);
    }
  }
  if (most <= 0.5 || best != titled) {
    Warn(absl::StrFormat(
        "passing the columns %s to %s in that order, which gives %.0f%% of the recorded outcomes; "
        "title them by its arguments, %s",
        Printable(absl::StrJoin(best, ", ")), Printable(subject.name), 100 * most,
        PrintSignature(signature)));
  }
  return best;
}

std::vector<std::string> StudyCsv::BothInputs(std::vector<std::string> columns) const {
  for (size_t i = 0; i < arguments_.size(); ++i) {
    columns.push_back(is_autobva_ ? "n_" + columns[i] : "i2_" + columns[i].substr(3));
  }
  return columns;
}

std::array<Outcome, 2> StudyCsv::RecordedOutcomes(const CsvRow& row) const {
  const auto outcome = [&](std::string_view text, bool is_error) {
    if (is_own_ && text.starts_with('\'') && LooksLikeFormula(text.substr(1))) {
      text.remove_prefix(1);
    }
    return Outcome{text, is_error ? Sort::kError : Sort::kString};
  };
  if (is_autobva_) {
    return {outcome(Cell(row, "output"), Cell(row, "outputtype") == "error"),
            outcome(Cell(row, "n_output"), Cell(row, "n_outputtype") == "error")};
  }
  // These files say how many are errors, but not which.
  const double errors = Find(ColumnOf(Descriptor::kValidityGroup))
                            ? Number(row, ColumnOf(Descriptor::kValidityGroup))
                            : 0;
  const std::string_view first = Cell(row, "output1");
  const bool first_is_error =
      errors == 2 || (errors == 1 && first.ends_with(')') && !first.starts_with('('));
  return {outcome(first, first_is_error),
          outcome(Cell(row, "output2"), errors > (first_is_error ? 1 : 0))};
}

// The study's class numbers are arbitrary, so they come from the texts. But setbve's own hold even
// for a text that CSV cannot carry, unless a spreadsheet has rounded them.
int64_t StudyCsv::RecordedOan(const CsvRow& row, const Pair& pair) const {
  const int64_t of_texts = Describe(Descriptor::kOan, {}, pair);
  const std::string column = ColumnOf(Descriptor::kOan);
  int64_t written = 0;
  const bool is_exact = is_own_ && Find(column) &&
                        absl::SimpleAtoi(std::string(Cell(row, column)), &written) &&
                        written % 1'000'000 != 0;
  return is_exact && (written < of_texts - 10 || written > of_texts + 10) ? written : of_texts;
}

Key StudyCsv::RecordedCell(const CsvRow& row, const Descriptors& descriptors) const {
  const Pair pair = {{}, RecordedOutcomes(row)};
  LengthSums lengths;
  for (const std::string& column :
       is_autobva_ ? BothInputs(arguments_) : std::vector<std::string>()) {
    const std::string_view text = Cell(row, column);
    lengths.Add(text == "true" || text == "false" ? 1 : text.size());
  }
  return KeyOfCell(descriptors, [&](Descriptor descriptor) -> int64_t {
    if (descriptor == Descriptor::kOan) return RecordedOan(row, pair);
    if (!is_autobva_) return static_cast<int64_t>(Number(row, ColumnOf(descriptor)));
    if (descriptor == Descriptor::kInLengthTotal) return lengths.total;
    return descriptor == Descriptor::kInLengthVar ? lengths.Variance()
                                                  : Describe(descriptor, {}, pair);
  });
}

bool StudyCsv::HasOtherThanNumbers() const {
  const auto is_other = [&](const std::string& column) {
    return std::ranges::none_of(
        rows_, [&](const CsvRow& row) { return IsNumberOrBool(Cell(row, column)); });
  };
  return is_own_ &&
         (Find(ColumnOf(Descriptor::kInEdit)) || std::ranges::any_of(arguments_, is_other));
}

CellScores StudyCsv::Cells(const Descriptors& descriptors, const Subject* subject) const {
  CellScores cells;
  const auto keep = [&](Key cell, double pd) { cells[cell] = std::max(cells[cell], pd); };
  // CSV cannot carry every string, so such inputs are not called again.
  if (subject != nullptr ? is_own_ && !HasOnlyNumbers(subject->signature) : HasOtherThanNumbers()) {
    for (const CsvRow& row : rows_) keep(RecordedCell(row, descriptors), Number(row, "fitness"));
    return cells;
  }
  const std::unique_ptr<Sut> sut =
      subject != nullptr ? subject->instantiate(Purpose::kAnswers) : nullptr;
  const std::vector<std::string> columns =
      BothInputs(sut ? ArgumentColumns(*subject, *sut) : arguments_);
  Scorer scorer({subject != nullptr ? subject->signature : Signature(), descriptors});
  for (const CsvRow& row : rows_) {
    const std::vector<std::string_view> texts = Inputs(row, columns);
    if (const auto values = sut ? ValuesFor(subject->signature, texts, separator_) : std::nullopt) {
      const std::vector<OwnedOutcome> answers = Answers(*sut, *values, arguments_.size());
      const Pair pair = {*values, {answers[0].View(), answers[1].View()}};
      keep(scorer.CellOf(pair), scorer.Pd(pair));
    } else {
      // AutoBVA's pairs are adjacent.
      keep(RecordedCell(row, descriptors),
           is_autobva_ ? scorer.Pd({{}, RecordedOutcomes(row)}, 1) : Number(row, "fitness"));
    }
  }
  return cells;
}

CellScores StudyCsv::BestKnown(const Descriptors& descriptors) const {
  CellScores best;
  for (const CsvRow& row : rows_) {
    double& pd = best[RecordedCell(row, descriptors)];
    pd = std::max(pd, Number(row, "fitness_max"));
  }
  return best;
}

}  // namespace setbve::inline exports

#include "engine/results/study_csv.h"

#include "absl/strings/ascii.h"

namespace setbve {
namespace {

std::string ColumnOf(Descriptor descriptor) {
  return "bd_" + std::string(kDescriptorNames[descriptor]);
}

std::optional<std::vector<Value>> ValuesFor(const Signature& signature,
                                            std::span<const std::string_view> texts) {
  std::vector<Value> values;
  try {
    for (const std::string_view text : texts) {
      values.push_back(signature[values.size() % signature.size()].Parse(text));
    }
  } catch (const UsageError&) {
    return std::nullopt;
  }
  return values;
}

}  // namespace

StudyCsv::StudyCsv(std::string bytes) {
  for (CsvRow& row : ParseCsv(std::move(bytes)).rows) {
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
  if (Find("source")) {
    std::erase_if(rows_, [&](const CsvRow& row) { return Cell(row, "source") != "archive"; });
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
  std::string text(Cell(row, column));
  std::ranges::replace(text, ',', '.');
  return About(absl::StrFormat("row %d, column %s", row.number, column), [&] {
    const Argument amount = {"a score", Type::kF64, 0, FromFloat(Type::kF64, 1e18)};
    return ToFloat(Type::kF64, amount.Parse(text));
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

// AutoBVA names its columns, and has those of `date` in another order.
std::vector<std::string> StudyCsv::InputColumns(const Subject* subject) const {
  std::vector<std::string> columns = arguments_;
  if (subject != nullptr) {
    if (subject->signature.size() != columns.size()) {
      throw UsageError("it has %d argument(s), and %s takes %d; compare results for one subject",
                       columns.size(), Printable(subject->name), subject->signature.size());
    }
    std::vector<std::string> names;
    for (const Argument& argument : subject->signature) names.push_back(argument.name);
    if (std::ranges::is_permutation(names, columns)) columns = names;
  }
  for (size_t i = 0; i < arguments_.size(); ++i) {
    columns.push_back(is_autobva_ ? "n_" + columns[i] : "i2_" + columns[i].substr(3));
  }
  return columns;
}

std::array<Outcome, 2> StudyCsv::RecordedOutcomes(const CsvRow& row) const {
  const auto outcome = [](std::string_view text, bool is_error) {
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

Key StudyCsv::RecordedCell(const CsvRow& row, const Descriptors& descriptors) const {
  const Pair pair = {{}, RecordedOutcomes(row)};
  LengthSums lengths;
  for (const std::string& column :
       is_autobva_ ? InputColumns(nullptr) : std::vector<std::string>()) {
    const std::string_view text = Cell(row, column);
    lengths.Add(text == "true" || text == "false" ? 1 : text.size());
  }
  return KeyOfCell(descriptors, [&](Descriptor descriptor) -> int64_t {
    // The study's class numbers are arbitrary, so oan always comes from the texts.
    if (!is_autobva_ && descriptor != Descriptor::kOan) {
      return static_cast<int64_t>(Number(row, ColumnOf(descriptor)));
    }
    if (descriptor == Descriptor::kInLengthTotal) return lengths.total;
    return descriptor == Descriptor::kInLengthVar ? lengths.Variance()
                                                  : Describe(descriptor, {}, pair);
  });
}

CellScores StudyCsv::Cells(const Descriptors& descriptors, const Subject* subject) const {
  const std::vector<std::string> columns = InputColumns(subject);
  const std::unique_ptr<Sut> sut =
      subject != nullptr ? subject->instantiate(Purpose::kAnswers) : nullptr;
  Scorer scorer({subject != nullptr ? subject->signature : Signature(), descriptors});
  CellScores cells;
  const auto keep = [&](Key cell, double pd) { cells[cell] = std::max(cells[cell], pd); };
  for (const CsvRow& row : rows_) {
    std::vector<std::string_view> texts;
    texts.reserve(columns.size());
    for (const std::string& column : columns) {
      const std::string_view text = texts.emplace_back(Cell(row, column));
      if (text.find_first_of("0123456789") == std::string_view::npos &&
          std::ranges::count(Words("true false TRUE FALSE inf -inf nan"), text) == 0) {
        throw UsageError("row %d, column %s: %s is no value; remove the row", row.number,
                         Printable(column), Quoted(text));
      }
    }
    if (const auto values = sut ? ValuesFor(subject->signature, texts) : std::nullopt) {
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

}  // namespace setbve

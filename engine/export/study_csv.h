// Results as the Julia SETBVE, AutoBVA and `setbve export` write them.
#pragma once

#include "archive/scoring/scorer.h"
#include "engine/export/comparison.h"
#include "suts/base/csv_reader.h"
#include "suts/subject/sut.h"

namespace setbve::inline exports {

inline constexpr size_t kMaxResultFileBytes = size_t{1} << 30;

// The methods throw UsageError.
class StudyCsv {
 public:
  explicit StudyCsv(std::string bytes);

  // Those that it has columns for. AutoBVA's files have none.
  Descriptors descriptors() const;

  // With a subject, inputs are evaluated again, because the study cut some of its texts. Without
  // one, and for inputs that the subject cannot take, the recorded scores count.
  CellScores Cells(const Descriptors& descriptors, const Subject* subject) const;

  // The `fitness_max` of each listed cell.
  CellScores BestKnown(const Descriptors& descriptors) const;

 private:
  bool HasOtherThanNumbers() const;  // Among its inputs.
  std::optional<size_t> Find(std::string_view column) const;
  std::string_view Cell(const CsvRow& row, std::string_view column) const;
  double Number(const CsvRow& row, std::string_view column) const;

  std::vector<std::string_view> Inputs(const CsvRow& row,
                                       std::span<const std::string> columns) const;
  double Agreement(std::span<const std::string> columns, const Signature& signature,
                   Sut& sut) const;
  std::vector<std::string> ArgumentColumns(const Subject& subject, Sut& sut) const;
  std::vector<std::string> BothInputs(std::vector<std::string> columns) const;
  std::array<Outcome, 2> RecordedOutcomes(const CsvRow& row) const;
  int64_t RecordedOan(const CsvRow& row, const Pair& pair) const;
  Key RecordedCell(const CsvRow& row, const Descriptors& descriptors) const;

  std::vector<std::string> header_;
  std::vector<CsvRow> rows_;
  char separator_ = ',';
  bool is_autobva_ = false;
  bool is_own_ = false;                 // `setbve export` wrote it.
  std::vector<std::string> arguments_;  // The columns of the first input.
};

}  // namespace setbve::inline exports

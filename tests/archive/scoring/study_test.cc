// Against the results that the paper's authors published.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "archive/scoring/scorer.h"
#include "suts/loading/load_subject.h"
#include "suts/subject/subject_spec.h"

namespace setbve {
namespace {

using Row = std::map<std::string, std::string_view>;

// Nothing if a value exceeds 128 bits.
std::optional<std::vector<Value>> ValuesOf(const Row& row) {
  std::vector<Value> values;
  try {
    for (const auto& [column, text] : row) {
      if (column.starts_with("i1_") || column.starts_with("i2_")) {
        values.push_back(ParseValue(Type::kI128, text));
      }
    }
  } catch (const UsageError&) {
    return std::nullopt;
  }
  return values;
}

class BestCells : public testing::TestWithParam<const char*> {};

TEST_P(BestCells, HaveTheStudysCoordinatesAndPd) {
  std::ifstream file(std::filesystem::path(SETBVE_STUDY) / "best" /
                     (std::string(GetParam()) + ".csv"));
  if (!file) GTEST_SKIP() << "The study's data is not at " << SETBVE_STUDY;
  const Subject subject = LoadSubject({.name = GetParam()});
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  Scorer scorer({subject.signature, DefaultDescriptors(subject.categorical == true)});
  std::string header;
  std::getline(file, header);
  const std::vector<std::string_view> columns = Split(header, ',');
  std::map<int64_t, std::string> study_oans;
  size_t checked = 0;
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string_view> fields = Split(line, ',');  // The texts come last.
    Row row;
    for (size_t i = 0; i < columns.size(); ++i) row[std::string(columns[i])] = fields[i];
    const std::optional<std::vector<Value>> values = ValuesOf(row);
    if (!values) continue;
    const std::vector<OwnedOutcome> answers = Answers(*sut, *values, subject.signature.size());
    const Pair pair = {*values, {answers[0].View(), answers[1].View()}};
    const double fitness = std::stod(std::string(row["fitness"]));
    ASSERT_NEAR(scorer.Pd(pair), fitness, 1e-12 * fitness) << line;
    for (const Descriptor descriptor : scorer.scoring().descriptors) {
      const int64_t ours = Describe(descriptor, subject.signature, pair);
      const std::string_view theirs = row["bd_" + std::string(kDescriptorNames[descriptor])];
      // Their class numbers are arbitrary, so each of ours need only stand for one of theirs.
      ASSERT_EQ(descriptor == Descriptor::kOan ? study_oans.emplace(ours, theirs).first->second
                                               : std::to_string(ours),
                theirs)
          << line;
    }
    ++checked;
  }
  EXPECT_GT(checked, 10'000);
}

INSTANTIATE_TEST_SUITE_P(, BestCells, testing::Values("bmi", "date"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace setbve

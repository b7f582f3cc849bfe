#include "engine/export/table_export.h"

#include <iomanip>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "engine/results/pair_json.h"

namespace setbve::inline exports {
namespace {

// Best first. Nothing else writes the archive, so its records stay where they are.
void ForEachInOrder(const Archive& archive, absl::FunctionRef<void(Source, const Record&)> visit) {
  for (const Source source : kPairSources) {
    std::vector<Record> records;
    records.reserve(archive[source].size());
    archive[source].ForEach([&](const Record& record) { records.push_back(record); });
    std::ranges::sort(records, {}, [](const Record& r) { return std::pair(-r.score, r.key); });
    for (const Record& record : records) visit(source, record);
  }
}

void WriteField(std::string_view text, CsvStyle style, std::ostream& out) {
  std::string field = style.for_terminal ? Printable(text) : ValidUtf8(text);
  absl::StrReplaceAll({{absl::string_view("\0", 1), "\\x00"}}, &field);
  if (style.guard_formulas && LooksLikeFormula(field)) field.insert(0, 1, '\'');
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos && Trim(field) == field) {
    out << field;
  } else {
    out << std::quoted(field, '"', '"');
  }
}

// As `call` takes it on the command line: a str as it stands, and a list or the like as JSON.
void WriteValue(const Argument& argument, Value value, CsvStyle style, std::ostream& out) {
  if (argument.type == Type::kStr) {
    WriteField(TextOf(argument, value), style, out);
  } else if (argument.type == Type::kBytes) {
    out << absl::BytesToHexString(std::string(TextOf(argument, value)));
  } else if (IsNumber(argument.type)) {
    out << argument.Print(value);
  } else {
    WriteField(argument.Print(value), style, out);
  }
}

std::string Shortest(double number) {
  return PrintValue(Type::kF64, FromFloat(Type::kF64, number));
}

}  // namespace

bool LooksLikeFormula(std::string_view text) {
  const bool negative_number = text.size() > 1 && text[0] == '-' &&
                               text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
  const size_t start = text.find_first_not_of(' ');
  return start != std::string_view::npos && text.find_first_of("=+-@\t\r\n", start) == start &&
         !negative_number;
}

void ExportCsv(const Archive& archive, const Scoring& scoring, CsvStyle style, std::ostream& out) {
  Descriptors columns = scoring.descriptors;  // The study has them in alphabetical order.
  std::ranges::sort(columns, {}, [](Descriptor column) { return kDescriptorNames[column]; });
  for (const Descriptor column : columns) out << "bd_" << kDescriptorNames[column] << ',';
  out << "curiosity,fitness,";
  for (const int side : {1, 2}) {
    for (size_t k = 1; k <= scoring.signature.size(); ++k) out << 'i' << side << '_' << k << ',';
  }
  out << "output1,output2,source\n";
  Scorer scorer(scoring);
  ForEachInOrder(archive, [&](Source source, const Record& record) {
    const Pair& pair = record.pair;
    for (const Descriptor column : columns) out << Describe(column, scoring.signature, pair) << ',';
    out << Shortest(record.curiosity) << ',' << Shortest(scorer.Pd(pair)) << ',';
    for (size_t i = 0; i < pair.values.size(); ++i) {
      WriteValue(scoring.signature[i % pair.arity()], pair.values[i], style, out);
      out << ',';
    }
    for (const Outcome& outcome : pair.outcomes) {
      WriteField(outcome.text, style, out);
      out << ',';
    }
    out << kSourceNames[source] << '\n';
  });
}

void ExportJsonLines(const Archive& archive, const Scoring& scoring, std::ostream& out) {
  Scorer scorer(scoring);
  ForEachInOrder(archive, [&](Source source, const Record& record) {
    out << Dump(PairJson(record.pair, source, scorer)) << '\n';
  });
}

}  // namespace setbve::inline exports

// A libFuzzer target for the parsers that we wrote. The first byte picks one.
#include <cstdlib>
#include <sstream>

#include "archive/edges/shape.h"
#include "archive/store/block.h"
#include "archive/store/info_json.h"
#include "engine/campaign/schedule.h"
#include "engine/check/baseline.h"
#include "engine/export/study_csv.h"
#include "engine/results/picks.h"
#include "engine/results/report.h"
#include "engine/results/summary.h"
#include "suts/base/units.h"
#include "suts/binding/examples.h"
#include "suts/binding/seeds.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/tidy.h"
#include "suts/isolation/wire.h"
#include "suts/languages/exec/replies.h"
#include "suts/values/items.h"
#include "suts/values/json.h"
#include "suts/versions/rendered.h"

namespace setbve {
namespace {

// Whatever the records say, they can be ranked, picked from and printed.
void UseRecords(std::string_view bytes, const Signature& signature) {
  Archive archive(signature.size());
  UnpackPlain(bytes, signature, [&](const Record& record) {
    for (const Source source : kSources) archive[source].Merge(record);
  });
  const RunInfo info = {.identity = {"f", signature, DefaultDescriptors(true)}};
  std::ostringstream out;
  PrintSummary(info, archive, kFirstScreen, out);
  Dump(ReportJson(info, archive));
  Picks(info, archive, 10).Calls();
}

std::string Written(const BaselineFile& baseline) {
  std::ostringstream out;
  WriteBaseline(baseline, out);
  return out.str();
}

void CheckRoundTrip(const BaselineFile& baseline) {
  const std::string text = Written(baseline);
  try {
    if (Written(ParseBaseline(text)) != text) std::abort();
  } catch (const UsageError&) {
    std::abort();
  }
}

const Signature& EveryType() {
  static const Signature signature = ParseSignature(
      "text:str,order:record[qty:u8,unit:choice[kg,lb],due:optional[date]],"
      "rest:map[bytes,either[decimal[2],datetime,set[f32],list[tuple[bool,i128]]]]");
  return signature;
}

void CheckRoundTrip(const Signature& signature, const std::vector<Value>& input) {
  for (const Numerals numerals : {Numerals::kQuoted, Numerals::kBare}) {
    std::string json;
    AppendJson(signature, input, numerals, json);
    try {
      if (ReadJsonInput(signature, json) != input) std::abort();
    } catch (const UsageError&) {
      std::abort();
    }
  }
}

// With the types that the example itself shows.
void UseExample(std::string_view json) {
  const std::vector<std::string> values = SplitExample(json);
  for (const std::string& value : values) {
    if (const std::optional<Argument> type = TypeOfValues({&value, 1})) {
      CheckRoundTrip({*type}, ReadExample({*type}, {&value, 1}));
    }
  }
}

void UseContent(std::string_view content) {
  for (const Argument& argument : EveryType()) {
    if (const std::optional<Value> value = FromContent(argument, content)) {
      CheckRoundTrip({argument}, {*value});
    }
  }
}

// Any text equals itself.
void CompareLines(std::string_view text) {
  const std::string_view a = text.substr(0, text.find('\n'));
  const std::string_view b = text.substr(a.size());
  for (const Leniency leniency : {Leniency{}, Leniency{.across_languages = true}}) {
    if (!AreEqualValues(a, a, leniency)) std::abort();
    AreEqualValues(a, b, leniency);
  }
}

void Parse(char which, std::string_view text) {
  static const Signature signature = ParseSignature("a:i128,b:f32");
  Outcomes outcomes;
  const auto digest = [&](const Outcome& outcome, size_t full_size) {
    outcomes.Reset(1);
    SetTidied(outcomes, 0, outcome, full_size, {});
    ShapeOf(outcomes[0]);
    NumbersIn(outcomes[0].text);
    if (const std::string shown = Printable(outcomes[0].text); ValidUtf8(shown) != shown) {
      std::abort();
    }
  };
  switch (which) {
    case 'a':
      if (const Signature parsed = ParseSignature(text);
          ParseSignature(PrintSignature(parsed)) != parsed) {
        std::abort();
      }
      break;
    case 'd':
      PrintDuration(ParseDuration(text));
      break;
    case 's':
      ParseSize(text);
      break;
    case 'n':
      ParseCount(text, 1, 1'000'000);
      break;
    case 'p':
      StageAt(0, {}, ParseSplit(text), false);
      break;
    case 'c':
      ParseSeeds(std::string(text), signature);
      break;
    case 'l':
      ParseSeeds(std::string(text), EveryType());
      break;
    case 'j':
      CheckRoundTrip(EveryType(), ReadJsonInput(EveryType(), text));
      break;
    case 'e':
      UseExample(text);
      break;
    case 'v':
      UseContent(text);
      break;
    case 'y':
      StudyCsv(std::string(text)).Cells(DefaultDescriptors(true), nullptr);
      break;
    case 'b':
      CheckRoundTrip(ParseBaseline(std::string(text)));
      break;
    case 'r':
      exec::ReplyParser().Feed(text, digest);
      break;
    case 'w':
      wire::TakeAnswers(text, 100, digest);
      break;
    case 'g':
      ParseGreeting(text);
      break;
    case 'i':
      DecodeInfo(text);
      break;
    case '=':
      CompareLines(text);
      break;
    case 'k':
      UseRecords(text, signature);
      break;
    default:
      break;
  }
}

}  // namespace
}  // namespace setbve

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  try {
    if (!input.empty()) setbve::Parse(input.front(), input.substr(1));
  } catch (const setbve::UsageError&) {
    return 0;
  } catch (const setbve::DamagedData&) {
    return 0;
  }
  return 0;
}

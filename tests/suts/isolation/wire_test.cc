// What every worker of setbve's own must do. Each language writes the same four functions, and one
// table of calls goes to them all.
#include "suts/isolation/wire.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "suts/isolation/hosting.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/tidy.h"
#include "suts/loading/load_subject.h"
#include "suts/subject/result.h"
#include "suts/values/json.h"

namespace setbve {
namespace {

enum Function { kAct, kRepeat, kIsLong, kEcho };

// Each with its `--args`.
constexpr std::array<std::pair<const char*, const char*>, 4> kFunctions = {{
    {"act", "n:i32"},
    {"repeat", "n:i32"},
    {"is_long", "text:str"},
    {"echo",
     "flag:bool,small:i8,big:u32,x:f32,y:f64,text:str,raw:bytes,items:list[i32],"
     "maybe:optional[i32],pair:tuple[i32,str],unique:set[i32],table:map[i32,str]"},
}};

struct Sample {
  std::string file;
  std::string source;
  std::string error_type;
  bool knows_places = false;
};

void PrintTo(const Sample& sample, std::ostream* out) { *out << sample.file; }

// In each, line 2 raises and line 3 fails by accident.
const Sample kPython = {"sample.py", R"(def act(n):
    if n == -1: raise ValueError("no at 0x7f0012345678")
    if n == -2: return [][0]
    if n == -3: os._exit(3)
    while n == -4: pass
    if n == -6: return next(iter(()))
    if n == -7: return act(n)
    if n in (-8, -9, -10): return {-8: "a\0b", -9: 10**5000, -10: [n]}[n]
    return len(repeats) if n == -5 else 2 * n
import os
repeats = []
def repeat(n): return repeats.append(n) or (None if n < 0 else "x" * n)
def is_long(text): return len(text) > 4000
def echo(flag, small, big, x, y, text, raw, items, maybe, pair, unique, table):
    return flag, small, big, x, y, text, raw, items, maybe, pair, unique, table
)",
                        "ValueError", true};

const Sample kNode = {"sample.js", R"(exports.act = (n) => {
  if (n === -1) throw new RangeError('no at 0x7f0012345678');
  if (n === -2) return [][0].length;
  if (n === -3) process.exit(3);
  while (n === -4);
  return n === -5 ? repeats : 2 * n;
};
let repeats = 0;
exports.repeat = (n) => (++repeats, n < 0 ? null : 'x'.repeat(n));
exports.is_long = (text) => text.length > 4000;
exports.echo = (flag, small, big, x, y, text, raw, items, maybe, pair, unique, table) =>
  [flag, small, big, x, y, text, raw, items, maybe, pair, unique, table];
)",
                      "RangeError", true};

const Sample kNative = {"sample.cc", R"(#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>
int repeats = 0;
int act(int n) {
  if (n == -1) throw std::range_error("no at 0x7f0012345678");
  if (n == -2) return std::vector<int>().at(0);
  if (n == -3) std::_Exit(3);
  for (volatile int same = n; same == -4;) {}
  return n == -5 ? repeats : 2 * n;
}
std::optional<std::string> repeat(int n) {
  ++repeats;
  return n < 0 ? std::nullopt : std::optional(std::string(n, 'x'));
}
bool is_long(const std::string& text) { return text.size() > 4000; }
auto echo(bool flag, int8_t small, uint32_t big, float x, double y, std::string text,
          std::vector<uint8_t> raw, std::vector<int> items, std::optional<int> maybe,
          std::pair<int, std::string> pair, std::set<int> unique, std::map<int, std::string> table) {
  return std::tuple(flag, small, big, x, y, text, raw, items, maybe, pair, unique, table);
}
)",
                        "std::range_error"};

// A test has a process to itself, so one test makes all the checks, and loads the sample only once.
class Wire : public testing::TestWithParam<Sample> {
 protected:
  static std::string& Folder() {
    static std::string folder = testing::TempDir() + "setbve-XXXXXX";
    return folder;
  }

  static void SetUpTestSuite() {
    ASSERT_NE(mkdtemp(Folder().data()), nullptr);
    std::filesystem::current_path(Folder());
    setenv("XDG_CACHE_HOME", Folder().c_str(), 1);
  }

  static void TearDownTestSuite() {
    std::filesystem::current_path(testing::TempDir());
    std::filesystem::remove_all(Folder());
  }

  void SetUp() override {
    std::ofstream(GetParam().file) << GetParam().source;
    for (const auto& [name, arguments] : kFunctions) {
      SubjectSpec spec = {.name = GetParam().file + ":" + name,
                          .arguments = arguments,
                          .python = SETBVE_TEST_PYTHON,
                          .timeout = Seconds(0.5),
                          .confine = false};
      if (GetParam().file == kNative.file) {  // So that they are built as one shim.
        spec.known_calls = {R"({"neighbours": ["act", "repeat", "is_long", "echo"]})"};
      }
      subjects_.push_back(LoadSubject(spec));
    }
    suts_ = InOneWorker(subjects_);
  }

  std::vector<Value> Read(Function function, std::string_view json) const {
    return ReadJsonInput(subjects_[function].signature, json);
  }
  OwnedOutcome TextOf(Function function, const std::vector<Value>& input) {
    return Answers(*suts_[function], input, input.size()).front();
  }
  OutcomeValue ValueFor(Function function, const std::vector<Value>& input) {
    return ValuesOf(*suts_[function], input, input.size()).front();
  }

  void CheckGreeting() {
    Launch launch = subjects_[kAct].hosting->launch;
    EXPECT_EQ(Greet(launch)["wire"], wire::kVersion);
    std::filesystem::rename(GetParam().file, "away");
    if (GetParam().file == kNative.file) launch.command[1] = "./missing.so";
    EXPECT_THROW(Greet(launch), UsageError);
    std::filesystem::rename("away", GetParam().file);
  }

  void CheckSorts() {
    struct Case {
      Function function;
      std::string input;
      Sort sort;
      std::string text;   // A regular expression.
      std::string value;  // Its start.
    };
    const std::string& error = GetParam().error_type;
    const std::vector<Case> cases = {
        {kAct, "[21]", Sort::kNumber, "42", R"({"result":{"int":"42"}})"},
        {kRepeat, "[2]", Sort::kString, "xx", R"({"result":"xx"})"},
        {kRepeat, "[0]", Sort::kString, "x*", R"({"result":""})"},
        {kRepeat, "[-1]", Sort::kNone, "None|null|nullopt", R"({"result":null})"},
        {kRepeat, "[4096]", Sort::kString, "x+", R"({"result":")" + std::string(4096, 'x') + '"'},
        {kRepeat, "[9000]", Sort::kString,
         absl::StrFormat("x+… .cut from 9000 bytes.#%08x", Crc32(std::string(9000, 'x'))),
         R"({"result":")" + std::string(9000, 'x') + '"'},
        {kIsLong, R"(["é\n"])", Sort::kBool, "[Ff]alse", R"({"result":false})"},
        {kAct, "[-1]", Sort::kError, error + ".no at 0x….",
         R"({"error":{"type":")" + error + R"(","message":"no at 0x…")"},
        {kAct, "[-3]", Sort::kFault, "Exit.3.",
         R"({"error":{"type":"Exit","message":"3","fault":true}})"}};
    for (const Case& each : cases) {
      SCOPED_TRACE(kFunctions[each.function].first + each.input);
      const std::vector<Value> input = Read(each.function, each.input);
      const OwnedOutcome outcome = TextOf(each.function, input);
      EXPECT_EQ(outcome.sort, each.sort);
      EXPECT_THAT(outcome.text, testing::MatchesRegex(each.text));
      EXPECT_THAT(AsJson(ValueFor(each.function, input)), testing::StartsWith(each.value));
    }
  }

  void CheckArgumentsComeBack(std::string_view json) {
    const std::vector<Value> input = Read(kEcho, json);
    EXPECT_EQ(TextOf(kEcho, input).sort, Sort::kOther);
    const OutcomeValue value = ValueFor(kEcho, input);
    SCOPED_TRACE(AsJson(value));
    const auto& result = std::get<Result>(value);
    ASSERT_EQ(result.parts.size(), input.size());
    for (size_t i = 0; i < input.size(); ++i) {
      EXPECT_EQ(AsArgument(result.parts[i], subjects_[kEcho].signature[i]), input[i]) << i;
    }
  }

  void CheckPlaces() {
    const std::string file = std::filesystem::canonical(GetParam().file);
    for (const auto& [n, line] : {std::pair(-1, 2U), std::pair(-2, 3U)}) {
      const Failure failure = std::get<Failure>(ValueFor(kAct, {n}));
      const bool knows = GetParam().knows_places;
      EXPECT_EQ(std::tuple(failure.file, failure.line, failure.is_raised),
                std::tuple(knows ? file : "", knows ? line : 0, knows && line == 2));
    }
  }

  void CheckDeathsInABatch() {
    const std::vector<Value> inputs = {1, -3, 2, -4, 3};
    std::vector<std::string> texts;
    for (const OwnedOutcome& outcome : Answers(*suts_[kAct], inputs, 1)) {
      texts.push_back(outcome.text);
    }
    EXPECT_THAT(texts, testing::ElementsAre("2", "Exit(3)", "4", "Timeout()", "6"));
  }

  // A worker that cannot hold answers back gives the same ones.
  void CheckHeldAnswers() {
    const Subject& act = subjects_[kAct];
    const std::unique_ptr<Worker> worker = OwnWorkers(act.hosting->launch, act.signature)({});
    worker->LetHoldAnswers(true);
    // Python's are those that cannot be joined, or must be called again.
    const std::vector<Value> inputs = {1, 2, -1, 3, -6, -8, -7, -9, -2, 4, -8, 5, -1, 6, -10, 7};
    ASSERT_EQ(worker->Send(inputs), inputs.size());
    Outcomes held;
    held.Reset(inputs.size());
    size_t count = 0;
    const auto keep = [&](const Outcome& outcome, size_t full_size) {
      SetTidied(held, count++, outcome, full_size, {});
    };
    const Deadline deadline = {After(Seconds(10))};
    while (count < inputs.size() && !deadline.Passed()) worker->Collect(Seconds(0.01), keep);
    const std::vector<OwnedOutcome> single =
        Answers(*act.instantiate(Purpose::kAnswers), inputs, 1);
    for (size_t i = 0; i < inputs.size(); ++i) {
      EXPECT_EQ(held[i].text, single[i].text) << i;
      EXPECT_EQ(held[i].sort, single[i].sort) << i;
    }
    EXPECT_EQ(held[1].text, "4");
    EXPECT_EQ(held[2].Class(), GetParam().error_type);
  }

  void CheckOneFeedsAnother() {
    const int repeats = std::stoi(TextOf(kAct, {-5}).text);
    const Result text = std::get<Result>(ValueFor(kRepeat, {4096}));
    const Value argument = AsArgument(text, subjects_[kIsLong].signature[0]).value_or(0);
    EXPECT_EQ(AsJson(ValueFor(kIsLong, {argument})), R"({"result":true})");
    EXPECT_EQ(TextOf(kAct, {-5}).text, std::to_string(repeats + 1)) << "they share no state";
  }

 private:
  std::vector<Subject> subjects_;
  std::vector<std::unique_ptr<Sut>> suts_;
};

TEST_P(Wire, Conforms) {
  CheckGreeting();
  CheckSorts();
  CheckArgumentsComeBack(R"([true, -128, 4294967295, 0.1, "-inf", "a\u0000\"😀", "00ff", [1, -2], 7,
                             [1, "b"], [2, 1], [[1, "c"]]])");
  CheckArgumentsComeBack(R"([false, 0, 0, "nan", -0.0, "", "", [], null, [0, ""], [], []])");
  CheckPlaces();
  CheckDeathsInABatch();
  CheckHeldAnswers();
  CheckOneFeedsAnother();
}

INSTANTIATE_TEST_SUITE_P(Languages, Wire, testing::Values(kPython, kNode, kNative),
                         [](const auto& each) { return each.param.file.substr(7); });

}  // namespace
}  // namespace setbve

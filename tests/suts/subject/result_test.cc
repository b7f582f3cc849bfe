#include "suts/subject/result.h"

#include <gtest/gtest.h>

#include "suts/values/json.h"

namespace setbve {
namespace {

std::string Answer(const std::string& value) { return R"({"result":)" + value + "}"; }

TEST(OutcomeValues, AreWrittenAsTheyWereRead) {
  for (const std::string& json :
       {Answer(R"([null,true,"a",{"int":"-12"},{"float":"nan"},{"bytes":"00ff"},[]])"),
        Answer(R"({"map":[["a",{"set":[]}],["b",{"opaque":"Lock"}]]})"),
        Answer(R"({"class":"Money","fields":[["_cents",{"int":"5"}],["tag","x"]]})"),
        std::string(
            R"({"error":{"type":"E","message":"m","file":"/a.py","line":3,"raised":true}})")}) {
    EXPECT_EQ(AsJson(ValueOf({json, Sort::kValue})), json);
  }
}

TEST(OutcomeValues, AMalformedOneIsOpaque) {
  for (const std::string& json :
       {std::string("{"), std::string("[]"), Answer("12"), Answer(R"({"int":12})"),
        Answer(R"({"map":[["a"]]})"), Answer(R"({"class":"A","fields":[[]]})"),
        Answer(std::string(5000, '[') + std::string(5000, ']'))}) {
    EXPECT_EQ(AsJson(ValueOf({json, Sort::kValue})), Answer(R"({"opaque":"malformed"})"));
  }
}

TEST(OutcomeValues, ATextGivesWhatItTellsForSure) {
  const std::vector<std::pair<Outcome, std::string>> cases = {
      {{"12", Sort::kString}, Answer(R"("12")")},
      {{"-12", Sort::kNumber}, Answer(R"({"int":"-12"})")},
      {{"1e+21", Sort::kNumber}, Answer(R"({"float":"1e+21"})")},
      {{"True", Sort::kBool}, Answer("true")},
      {{"void", Sort::kNone}, Answer("null")},
      {{"[1]", Sort::kOther}, Answer(R"({"opaque":"[1]"})")},
      {{"E(f(1))", Sort::kError}, R"j({"error":{"type":"E","message":"f(1)"}})j"},
      {{"Exit(3)", Sort::kFault}, R"({"error":{"type":"Exit","message":"3","fault":true}})"},
      {kAbandoned, "null"}};
  for (const auto& [outcome, json] : cases) EXPECT_EQ(AsJson(ValueOf(outcome)), json);
}

TEST(OutcomeValues, BecomeArgumentsOnlyWhereNothingIsLost) {
  const std::string one = R"({"int":"1"})";
  const std::string point = R"({"class":"Object","fields":[["x",{"int":"1"}]]})";
  // A result, a type, and the argument, if it fits.
  const std::vector<std::array<std::string, 3>> cases = {
      {one, "u8", "1"},
      {one, "u8=2..9", ""},
      {one, "bool", ""},
      {one, "str", ""},
      {one, "f32", "1"},
      {one, "either[f64,i8]", R"({"1":1})"},
      {R"("1")", "i64", ""},
      {R"({"int":"9007199254740993"})", "f64", ""},
      {R"({"float":"0.30000000000000004"})", "f32", ""},
      {R"({"float":"-inf"})", "f64", "-inf"},
      {R"({"float":"1.5"})", "i64", ""},
      {"true", "bool", "true"},
      {"null", "optional[str]", "null"},
      {"null", "str", ""},
      {R"("é")", "bytes", R"("c3a9")"},
      {R"({"bytes":"ff"})", "str", ""},
      {"[" + one + R"(,"a"])", "tuple[i8,str]", R"([1,"a"])"},
      {"[" + one + R"(,"a"])", "list[i8]", ""},
      {R"({"set":["b","a"]})", "set[str]", R"(["a","b"])"},
      {R"({"map":[["x",true]]})", "record[x:bool]", R"({"x":true})"},
      {point, "record[x:i8,y:optional[i8]]", R"({"x":1,"y":null})"},
      {point, "record[y:optional[i8]]", ""},
      {point, "map[str,i8]", R"([["x",1]])"},
      {R"({"class":"Size","fields":[["name","L"],["value",null]]})", "choice[S,L]", "L"},
      {R"({"class":"date","fields":[["text","2024-02-29"]]})", "date", "2024-02-29"},
      {R"({"opaque":"1"})", "i8", ""}};
  for (const auto& [json, type, expected] : cases) {
    const Argument argument = ParseArgument(type);
    const Result result = std::get<Result>(ValueOf({Answer(json), Sort::kValue}));
    EXPECT_EQ(AsArgument(result, argument),
              expected.empty()
                  ? std::nullopt
                  : std::optional(IsStructured(argument.type) ? ReadJsonValue(argument, expected)
                                                              : argument.Parse(expected)))
        << json << " as " << type;
  }
}

}  // namespace
}  // namespace setbve

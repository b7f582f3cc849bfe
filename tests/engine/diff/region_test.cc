#include "engine/diff/region.h"

#include <gtest/gtest.h>

#include "suts/values/items.h"
#include "suts/values/json.h"
#include "tests/support/function_sut.h"

namespace setbve {
namespace {

// Two versions that disagree just where `differs` says.
class TwoVersions {
 public:
  TwoVersions(std::string_view arguments, std::function<bool(Input)> differs,
              const Inputs& edges = {})
      : both_(SubjectOf(arguments, std::move(differs))),
        runner_(both_),
        mapper_(both_.signature, runner_, edges, {After(Seconds(600))}) {}

  Region Map(std::string_view input) { return mapper_.Map(TrialAt(input)); }
  bool Joins(std::string_view input, const Region& region) {
    return mapper_.Joins(TrialAt(input), region);
  }

  // Such as "5, 0: a 5..9, b 0..255".
  std::string Describe(const Region& region) const {
    std::string text = PrintInput(both_.signature, region.simplest.input) + ":";
    for (const Reach& reach : region.reaches) {
      const auto end = [&](size_t side) {
        return reach.track.range().Print(reach.track.Read(reach.ends[side].input));
      };
      text += " " + reach.name + " " + end(0) + ".." + end(1);
    }
    return text;
  }

 private:
  static Subject SubjectOf(std::string_view arguments, std::function<bool(Input)> differs) {
    auto versions = std::make_shared<Versions>();
    versions->subjects[Versions::kOld].instantiate = [](Purpose) {
      return std::make_unique<FunctionSut>([](Input) { return "old"; });
    };
    versions->subjects[Versions::kNew].instantiate = [differs = std::move(differs)](Purpose) {
      return std::make_unique<FunctionSut>([=](Input x) { return differs(x) ? "new" : "old"; });
    };
    return {.signature = ParseSignature(arguments), .versions = versions};
  }

  Trial TrialAt(std::string_view input) {
    return runner_.Try({ReadJsonInput(both_.signature, input)}).front();
  }

  Subject both_;
  TrialRunner runner_;
  RegionMapper mapper_;
};

TEST(Regions, HaveExactEndsAndTheSimplestInput) {
  struct Case {
    const char* arguments;
    bool (*differs)(Input);
    const char* start;
    const char* region;
  };
  for (const Case& each : std::initializer_list<Case>{
           {"n:i64", [](Input x) { return x[0] == 5000; }, "[5000]", "5000: n 5000..5000"},
           {"n:i64", [](Input x) { return x[0] >= 100 && x[0] < 123'456'789; }, "[70000]",
            "100: n 100..123456788"},
           {"n:i16", [](Input x) { return x[0] < -7; }, "[-900]", "-8: n -32768..-8"},
           {"n:u8", [](Input) { return true; }, "[77]", "0: n 0..255"},
           {"x:f64", [](Input x) { return ToFloat(Type::kF64, x[0]) >= 2; }, "[1234.5]",
            "2.0: x 2.0..inf"},
           {"a:u8,b:u8", [](Input x) { return x[0] > 9 && x[0] < 20; }, "[15, 200]",
            "10, 0: a 10..19 b 0..255"},
           {"a:u8,b:u8", [](Input x) { return x[0] > x[1] + 3; }, "[200, 90]",
            "4, 0: a 4..255 b 0..0"},
           {"xs:list[u8]", [](Input x) { return HandleFacts(x[0]).count >= 2; },
            "[[9, 80, 7, 66, 5, 4]]", "[0, 0]: xs[0] 0..255 xs[1] 0..255"},
       }) {
    TwoVersions versions(each.arguments, each.differs);
    EXPECT_EQ(versions.Describe(versions.Map(each.start)), each.region);
  }
}

TEST(Regions, ANarrowGapPartsTwoIfItsEdgeIsKnown) {
  TwoVersions versions("n:u32", [](Input x) { return x[0] >= 10 && x[0] != 77'777; }, {{77'777}});
  const Region region = versions.Map("[500]");
  EXPECT_EQ(versions.Describe(region), "10: n 10..77776");
  EXPECT_FALSE(region.neighbours.empty());
  EXPECT_TRUE(versions.Joins("[60000]", region));
  EXPECT_FALSE(versions.Joins("[90000]", region));
}

TEST(Regions, NeedNotBeBoxes) {
  TwoVersions versions("a:u8,b:u8", [](Input x) { return x[0] > x[1]; });
  EXPECT_TRUE(versions.Joins("[200, 150]", versions.Map("[9, 3]")));
}

}  // namespace
}  // namespace setbve

// What the BreakSearch alone makes of functions whose breaks are known.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "absl/strings/str_format.h"
#include "archive/edges/notes.h"
#include "islands/auto/breaks/break_search.h"
#include "suts/base/hash.h"

namespace setbve {
namespace {

using Curve = std::function<double(double)>;
using testing::ElementsAre;
using testing::IsEmpty;

struct FoundBreak {
  friend std::ostream& operator<<(std::ostream& out, const FoundBreak& found) {
    return out << absl::StrFormat("%s at %.17g, from %g to %g",
                                  found.effect.form == Effect::Form::kBend ? "bend" : "jump",
                                  found.place, found.effect.slopes[0], found.effect.slopes[1]);
  }

  double place;
  Effect effect;
};

MATCHER_P4(BendsAt, place, blur, before, after, "") {
  return arg.effect.form == Effect::Form::kBend && std::abs(arg.place - place) <= blur &&
         std::abs(arg.effect.slopes[0] - before) <= 0.01 * before &&
         std::abs(arg.effect.slopes[1] - after) <= 0.01 * after;
}
MATCHER_P(JumpsAt, place, "") {
  return arg.effect.form == Effect::Form::kJump && arg.place == place;
}
MATCHER(IsABend, "") { return arg.effect.form == Effect::Form::kBend; }

class Breaks : public testing::TestWithParam<uint64_t> {
 protected:
  // In order, after 20,000 calls.
  static std::vector<FoundBreak> Of(std::string_view argument, const Curve& curve,
                                    int decimals = 0) {
    const Signature signature = ParseSignature(argument);
    const Type type = signature[0].type;
    Archive archive(1);
    Random random(GetParam());
    ShapeTable shapes(signature);
    const IslandContext context = {signature, archive, random, shapes, 0, 1};
    ShapeSearch shape_search(context);
    BreakSearch break_search(context, shape_search);
    PairBatch batch(1);
    for (size_t calls = 0; calls < 20'000; calls += 2 * batch.size()) {
      batch.Resize(32);
      break_search.Ask(batch);
      batch.outcomes().Reset(2 * batch.size());
      for (size_t i = 0; i < 2 * batch.size(); ++i) {
        const double height = curve(ToNumber(type, batch.values()[i]));
        batch.outcomes().Set(i, {absl::StrFormat("%.*f due", decimals, height), Sort::kString});
      }
      break_search.Tell(batch, {});
    }
    const Notes notes(archive);
    std::vector<FoundBreak> found;
    archive[Source::kKind].ForEach([&](const Record& record) {
      if (const Note* const note = notes.Of(record); note != nullptr && note->effect) {
        found.push_back({ToNumber(type, record.pair.values[0]), *note->effect});
      }
    });
    std::ranges::sort(found, {}, &FoundBreak::place);
    return found;
  }
};

double ProgressiveTax(double income) {
  const auto above = [&](double limit) { return std::max(income - limit, 0.0); };
  return 0.1 * income + 0.02 * above(11'600) + 0.1 * above(47'150) + 0.02 * above(100'525) +
         0.08 * above(191'950) + 0.03 * above(243'725) + 0.02 * above(609'350);
}

auto TaxBrackets(double blur) {
  return ElementsAre(BendsAt(11'600, blur, 0.1, 0.12), BendsAt(47'150, blur, 0.12, 0.22),
                     BendsAt(100'525, blur, 0.22, 0.24), BendsAt(191'950, blur, 0.24, 0.32),
                     BendsAt(243'725, blur, 0.32, 0.35), BendsAt(609'350, blur, 0.35, 0.37));
}

TEST_P(Breaks, EachBracketOnceToWithinTheRounding) {
  EXPECT_THAT(Of("u32", [](double x) { return std::floor(ProgressiveTax(x)); }), TaxBrackets(50));
  EXPECT_THAT(Of("u32", ProgressiveTax, 2), TaxBrackets(0));
  EXPECT_THAT(Of("f64=0..1e12", ProgressiveTax, 2), TaxBrackets(0));
}

TEST_P(Breaks, ACapUnderACoarseRounding) {
  const auto fee = [](double x) { return 25 * std::round(std::min(x, 840'000.0) * 0.031 / 25); };
  EXPECT_THAT(Of("u32", fee), ElementsAre(BendsAt(840'000, 800, 0.031, 0)));
}

TEST_P(Breaks, ABendInAFloatThatIsNotRounded) {
  const auto pay = [](double x) { return 1.1 * x + 0.55 * std::max(x - 37.25, 0.0); };
  EXPECT_THAT(Of("f64=1..1e6", pay, 17), ElementsAre(BendsAt(37.25, 0, 1.1, 1.65)));
}

TEST_P(Breaks, ExactBendsCloseTogether) {
  EXPECT_THAT(Of("u8", [](double x) { return std::clamp(x, 20.0, 27.0); }),
              ElementsAre(BendsAt(20, 0, 0, 1), BendsAt(26, 0, 1, 0)));
}

TEST_P(Breaks, SmallJumps) {
  EXPECT_THAT(Of("u32", [](double x) { return 0.37 * x + (x > 52'817 ? 2 : 0); }),
              ElementsAre(JumpsAt(52'817)));
  EXPECT_THAT(Of("u16", [](double x) { return x + (x > 1312 ? 1 : 0); }),
              ElementsAre(JumpsAt(1312)));
  EXPECT_THAT(Of("u16", [](double x) { return x > 700 ? 2 + (x > 1850 ? 1 : 0) : 1; }),
              ElementsAre(JumpsAt(700), JumpsAt(1850)));
}

TEST_P(Breaks, NoneOnARoundedLine) {
  for (const double slope : {0.0007, 0.1, 0.5, 0.97, 1.01, 2.5, 417.3}) {
    const auto line = [&](double x) { return std::floor(slope * x); };
    EXPECT_THAT(Of("u32", line), IsEmpty()) << slope;
    EXPECT_THAT(Of("f64=0..1e9", line), IsEmpty()) << slope;
  }
}

TEST_P(Breaks, NoBendOnASmoothCurveOrInNoise) {
  const std::vector<Curve> curves = {
      [](double x) { return x * x / 7; },
      [](double x) { return x * x / 3000; },
      [](double x) { return 40 * std::sqrt(x); },
      [](double x) { return 1000 * std::log1p(x); },
      [](double x) { return 1e6 / (x + 30); },
      [](double x) { return 900 + 800 * std::sin(x / 5000); },
      [](double x) { return std::hypot(x - 40'000, 3000); },
      [](double x) { return x + static_cast<double>(HashOf(std::llround(x)) % 5); },
      [](double x) { return static_cast<double>(HashOf(std::llround(x)) % 1000); }};
  for (size_t i = 0; i < curves.size(); ++i) {
    EXPECT_THAT(Of("u32", curves[i]), testing::Not(testing::Contains(IsABend()))) << i;
    EXPECT_THAT(Of("f64=0..1e7", curves[i], 2), testing::Not(testing::Contains(IsABend()))) << i;
  }
}

INSTANTIATE_TEST_SUITE_P(Seed, Breaks, testing::Values(1, 2, 3));

}  // namespace
}  // namespace setbve

// Small subjects that each hide one sort of boundary, through the library's API.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <climits>
#include <sstream>

#include "absl/strings/str_format.h"
#include "setbve/explore.h"

namespace setbve {
namespace {

using testing::Contains;
using testing::HasSubstr;

class Puzzle : public testing::TestWithParam<uint64_t> {
 protected:
  template <typename Function>
  static std::vector<std::string> FirstScreen(Function function, size_t lines = 20) {
    std::vector<std::string> screen;
    for (const Boundary& boundary : Explore(function, {.pairs = 60'000, .seed = GetParam()})) {
      if (screen.size() < lines) screen.push_back((std::ostringstream() << boundary).str());
    }
    return screen;
  }
};

TEST_P(Puzzle, AFarThreshold) {
  EXPECT_THAT(FirstScreen([](int64_t n) { return n > 7'654'321'987; }),
              testing::ElementsAre("(7654321987) -> false | (7654321988) -> true"));
}

TEST_P(Puzzle, ANarrowWindowBeforeARollover) {
  const auto grams = [](uint32_t n) {
    return n < 1'000'000 ? absl::StrFormat("%.1f g", n / 1e3) : absl::StrFormat("%.1f kg", n / 1e6);
  };
  EXPECT_THAT(FirstScreen(grams, 1), Contains("(999999) -> 1000.0 g | (1000000) -> 1.0 kg"));
}

TEST_P(Puzzle, ALateCarry) {
  const auto clock = [](uint32_t ms) {
    return absl::StrFormat("%d:%02.0f", ms / 60'000, ms % 60'000 / 1e3);
  };
  EXPECT_THAT(FirstScreen(clock), Contains(HasSubstr(":60 |")));
}

TEST_P(Puzzle, ATypesExtreme) {
  const auto divide = [](int a, int b) {
    return b == 0 || (a == INT_MIN && b == -1) ? throw std::range_error(b == 0 ? "zero" : "over")
                                               : a / b;
  };
  EXPECT_THAT(FirstScreen(divide),
              Contains(HasSubstr("(-2147483648, -1) -> std::range_error(over)")));
}

TEST_P(Puzzle, AnOverflowingSum) {
  const auto fits = [](uint16_t start, uint16_t length) {
    return start < 9 && static_cast<uint16_t>(start + length) < start;
  };
  EXPECT_THAT(FirstScreen(fits), Contains("(0, 65535) -> false | (1, 65535) -> true"));
}

TEST_P(Puzzle, AWrapBesideAHarmlessChangeOfSign) {
  EXPECT_THAT(FirstScreen([](int seconds) { return static_cast<int>(seconds * 1000U); }, 3),
              Contains("(2147483) -> 2147483000 | (2147484) -> -2147483296"));
}

TEST_P(Puzzle, OnePointInThreeDimensions) {
  EXPECT_THAT(FirstScreen([](int a, int b, int c) { return a == 1 && b == 1 && c == 1; }),
              Contains(HasSubstr("(1, 1, 1) -> true")));
}

TEST_P(Puzzle, AJumpThatKeepsTheShape) {
  EXPECT_THAT(FirstScreen([](uint32_t n) { return uint64_t{n} * (n > 4320 ? 90 : 100); }, 3),
              Contains("(4320) -> 432000 | (4321) -> 388890"));
}

TEST_P(Puzzle, AJumpInAFloat) {
  EXPECT_THAT(FirstScreen([](float x) { return x > 4320 ? x / 3 : x; }),
              Contains(HasSubstr("(4320) -> 4320 |")));
}

TEST_P(Puzzle, ABend) {
  EXPECT_THAT(FirstScreen([](uint32_t n) { return std::min(n, 73'210U); }, 3),
              Contains("(73209) -> 73209 | (73210) -> 73210"));
}

TEST_P(Puzzle, ABendUnderRounding) {
  const auto fee = [](uint32_t n) { return n < 64'000 ? n * 3 / 100 : 1920 + (n - 64'000) / 100; };
  EXPECT_THAT(FirstScreen(fee), Contains("(64000) -> 1920 | (64001) -> 1920"));
}

TEST_P(Puzzle, ABendOfAFloatInAText) {
  const auto bill = [](double kg) {
    return absl::StrFormat("due: $%.2f", 4 + 1.3 * std::clamp(kg, 0.0, 72.5));
  };
  EXPECT_THAT(FirstScreen(bill), Contains(HasSubstr("(72.5) -> due: $98.25 |")));
}

TEST_P(Puzzle, TheFloatBelowAHalf) {
  EXPECT_THAT(FirstScreen([](double x) { return std::floor(x + 0.5); }),
              Contains(HasSubstr("(0.49999999999999994) -> 1")));
}

TEST_P(Puzzle, EndlessWordsStayBounded) {
  const auto spell = [](uint64_t n) {
    std::string word = std::to_string(n);
    for (char& digit : word) digit += 'a' - '0';
    return n > 1'000'000'000'000 ? throw std::overflow_error("too big") : word;
  };
  EXPECT_LE(FirstScreen(spell, 1000).size(), 200);
  EXPECT_THAT(FirstScreen(spell), Contains(HasSubstr("(1000000000001) -> std::overflow_error")));
}

INSTANTIATE_TEST_SUITE_P(Seed, Puzzle, testing::Values(1, 2, 3));

TEST(Library, ExploresALambda) {
  const auto boundaries = Explore([](int age) { return age < 18 ? "minor" : "adult"; });
  ASSERT_EQ(boundaries.size(), 1);
  EXPECT_EQ(boundaries[0].above.input[0], 18);
  EXPECT_EQ(boundaries[0].below.text, "minor");
}

TEST(Library, TakesStringsAndStructs) {
  struct Limit {
    bool strict;
  };
  const auto boundaries =
      Explore([](std::string_view name, Limit limit) { return limit.strict && name.empty(); },
              {.pairs = 20'000});
  ASSERT_FALSE(boundaries.empty());
  const Boundary& first = boundaries[0];
  EXPECT_THAT((first.below.text == "true" ? first.below : first.above).arguments,
              testing::ElementsAre("\"\"", "[true]"));
}

TEST(Library, TakesDescriptorsADistanceAndAStopRequest) {
  std::stop_source source;
  int described = 0;
  const auto boundaries = Explore(
      [](int n) { return std::string(n < 5 ? "a" : "b") + (n < 50 ? "x" : "y"); },
      {.args = "i32=0..99",
       .time = std::chrono::hours(1),
       .descriptors =
           [&](const Call& a, const Call& b) {
             if (++described == 20'000) source.request_stop();
             return std::vector<int64_t>{a.text[0], b.text[0]};
           },
       .distance = [](std::string_view a, std::string_view b) { return a[1] == b[1] ? 0.0 : 1.0; },
       .stop = source.get_token()});
  ASSERT_EQ(boundaries.size(), 1);
  EXPECT_EQ(boundaries[0].above.input[0], 50);
  EXPECT_THROW(Explore([](int n) { return n; }, {.args = "f64"}), std::invalid_argument);
}

}  // namespace
}  // namespace setbve

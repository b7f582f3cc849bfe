// The paths that the watched copies of C and C++ give, with the real compilers.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "absl/strings/str_format.h"
#include "suts/loading/load_subject.h"

namespace setbve {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

constexpr std::string_view kRules = R"(#include <math.h>
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define LIMIT 5000
enum { kFree, kFlat = kFree < 1 ? 2 : 3 };
static const int kFees[] = {1, 2, 3};
int help(int n);
int f(int n, unsigned u) {
  if (10 <= n && n <= LIMIT) return MIN(n, 500) > 17;
  if (u >= 4000000000u) return 100 / n;
  switch (n) { case kFree: case kFlat: return kFees[u]; }
  if (n % 7) return fmin(n * 1000, 2.5);
  return help(n);
})";

constexpr std::string_view kPrices = R"(#include <algorithm>
#include <boost/rational.hpp>
#include <numeric>
#include <string>
#include <vector>
struct Limits { static const int kLow = 3; };
template <typename T> constexpr T Cap(T x) { return x < 9 ? x : 9; }
static_assert(Cap(20) == 9);
boost::rational<int> f(int n, int d) {
  std::vector<std::pair<int, int>> unused{{1, 2}};
  const std::vector<int> parts = {n, 1};
  if (std::to_string(n) == "42") return parts[d];
  if (n < Limits::kLow || n > d) return std::accumulate(parts.begin(), parts.end(), 0);
  int*p = nullptr; if ((bool)&n == (p != 0)) return 0;
  return {std::clamp(n, 4, 20) + std::max(Cap(n), 6), d};
})";

// The parameter is the compilers of C and C++.
class Watching : public testing::TestWithParam<std::pair<std::string, std::string>> {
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
    setenv("CC", GetParam().first.c_str(), 1);
    setenv("CXX", GetParam().second.c_str(), 1);
  }

  void Load(const std::string& file, std::string_view source, const std::string& flags = "") {
    std::ofstream(file) << source;
    subject_ = LoadSubject({.name = file + ":f", .cxxflags = flags, .watch = true});
    ASSERT_EQ(subject_.why_unwatched, "");
    watcher_ = subject_.watched->instantiate(Purpose::kAnswers);
  }

  // Of the user's own conditions, or else of the others.
  std::vector<std::string> Passages(Value first, Value second, bool own = true) {
    constexpr std::array kWays = {"false", "true", "undefined", "equal", "below", "above"};
    const Path path(Answers(*watcher_, std::array{first, second}, 2).front().View());
    std::vector<std::string> lines;
    for (const Passage& passage : path.passages()) {
      const Condition condition = subject_.watched->describe(passage.branch.site).value();
      if (condition.is_own != own) continue;
      lines.push_back(absl::StrFormat("%s:%d %s: %s %.10g", condition.file, condition.line,
                                      condition.text, kWays.at(size_t(passage.way)), passage.gap));
    }
    return lines;
  }

 private:
  Subject subject_;
  std::unique_ptr<Sut> watcher_;
};

TEST_P(Watching, C) {
  std::ofstream("help.c") << "int help(int n) { return n != -7; }";
  ASSERT_NO_FATAL_FAILURE(Load("f.c", kRules, "help.c"));
  EXPECT_THAT(Passages(12, 0),
              ElementsAre("f.c:8 10 <= n: true -2", "f.c:8 n <= LIMIT: true -4988",
                          "f.c:8 MIN(n, 500): true -488", "f.c:8 MIN(n, 500) > 17: false -5"));
  EXPECT_THAT(Passages(-1, 1),
              ElementsAre("f.c:8 10 <= n: false 11", "f.c:9 u >= 4000000000u: false -3999999999",
                          "f.c:10 case kFree: false -1", "f.c:10 case kFlat: false -3",
                          "f.c:11 n % 7: true -1", "f.c:11 fmin(n * 1000, 2.5): below -1002.5"));
  EXPECT_EQ(Passages(-7, 0).back(), "help.c:1 n != -7: false 0");
  // On every call, and even where it crashes.
  for (const Value more : {1, 2}) {
    EXPECT_EQ(Passages(0, 4'000'000'000 + more).back(), "f.c:9 division by zero: undefined nan");
    EXPECT_EQ(Passages(2, 2 + more).back(), "f.c:10 index out of bounds: undefined nan");
    EXPECT_THAT(Passages(7'000'000 + more, 0), Contains("f.c:11 signed overflow: undefined nan"));
  }
}

TEST_P(Watching, Cpp) {
  ASSERT_NO_FATAL_FAILURE(Load("f.cc", kPrices));
  // Line 14 misleads the rewriter, and is all that is lost by it.
  EXPECT_THAT(Passages(5, 8),
              ElementsAre("f.cc:12 std::to_string(n) == \"42\": false 2",
                          "f.cc:13 n < Limits::kLow: false 2", "f.cc:13 n > d: false -3",
                          "f.cc:15 std::clamp(n, 4, 20): above 1",
                          "f.cc:15 std::clamp(n, 4, 20): below -15", "f.cc:7 x < 9: true -4",
                          "f.cc:15 std::max(Cap(n), 6): below -1"));
  const std::vector<std::string> others = Passages(5, 8, false);
  EXPECT_THAT(others, Contains(testing::EndsWith(" den == zero: false 8")));
  EXPECT_THAT(others, testing::Each(testing::StartsWith("/usr/include/boost/")));
  // Inside the standard library, it is the caller's.
  EXPECT_EQ(Passages(INT32_MAX, 0).back(), "f.cc:13 signed overflow: undefined nan");
  EXPECT_EQ(Passages(42, 2).back(), "f.cc:12 index out of bounds: undefined nan");
}

INSTANTIATE_TEST_SUITE_P(, Watching,
                         testing::Values(std::pair("gcc", "g++"), std::pair("clang", "clang++")),
                         [](const auto& test) { return test.param.first; });

}  // namespace
}  // namespace setbve

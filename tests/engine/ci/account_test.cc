#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/ci/file_roles.h"
#include "engine/ci/uses.h"
#include "engine/diff/verdict.h"

namespace setbve::ci {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using LineStatus = ChangedLines::Status;

Findings Seeing(std::map<size_t, Evidence::OfChange> changes, uint64_t accepted = 10) {
  return {.evidence = Evidence{
              .accepted = accepted, .failure = "TypeError()", .changes = std::move(changes)}};
}

SourceChange OnLines(std::vector<uint32_t> lines) {
  return {.file = "a.py",
          .lines = std::move(lines),
          .proofs = {{}},
          .why_not_run = "unreached",
          .subjects = {"a.py:f"}};
}

TEST(Account, ALineIsOnlyAsGoodAsItsWorstChange) {
  const Findings findings = Seeing({{0, {.calls = 7}}, {1, {.calls = 3}}});
  const std::vector<ChangedLines> lines =
      AccountFor(std::array{OnLines({1, 2}), OnLines({2, 3}), OnLines({3})},
                 std::array{Attempt{"a.py:f", &findings}});
  ASSERT_EQ(lines.size(), 2);
  EXPECT_EQ(std::tie(lines[0].line, lines[0].last_line, lines[0].calls),
            std::tuple(1U, 2U, uint64_t{3}));
  EXPECT_EQ(lines[0].status, LineStatus::kSame);
  EXPECT_EQ(std::tie(lines[1].line, lines[1].reason), std::tuple(3U, std::string("unreached")));
}

TEST(Account, GivesTheReasonOfTheFunctionThatGotFurthest) {
  const Findings failing = Seeing({}, 0);
  const Findings unsteady = Seeing({{0, {.calls = 9, .is_unsteady = true}}});
  const std::vector<std::pair<Attempt, std::string>> cases = {
      {{"a.py:f", nullptr, "it is private"}, "f was not compared: it is private"},
      {{"a.py:f", &failing}, "every call failed in both versions, as with TypeError()"},
      {{"a.py:f", &unsteady}, "vary from call to call"}};
  for (const auto& [attempt, reason] : cases) {
    const ChangedLines lines = AccountFor(std::array{OnLines({1})}, std::array{attempt}).at(0);
    EXPECT_EQ(lines.status, LineStatus::kNotRun);
    EXPECT_THAT(lines.reason, HasSubstr(reason));
  }
}

TEST(Account, ADataFileNeedsEveryFunction) {
  const std::array data = {
      SourceChange{.file = "rates.csv", .lines = {1}, .is_data = true, .why_not_run = "none"}};
  const Findings findings = Seeing({});
  const Attempt compared = {"a.py:f", &findings};
  EXPECT_EQ(AccountFor(data, std::array{compared}).at(0).status, LineStatus::kSame);
  EXPECT_EQ(
      AccountFor(data, std::array{compared, Attempt{"a.py:g", nullptr, "late", true}}).at(0).status,
      LineStatus::kNotRun);
  EXPECT_EQ(AccountFor(data, {}).at(0).status, LineStatus::kNotRun);
}

TEST(Account, AChangeThatDoesNotCountIsListedOnlyIfItDiffers) {
  SourceChange added = OnLines({1});
  added.counts = false;
  EXPECT_THAT(AccountFor(std::array{added}, {}), IsEmpty());
  const Findings findings = Seeing({{0, {.differs = true}}});
  EXPECT_EQ(AccountFor(std::array{added}, std::array{Attempt{"a.py:f", &findings}}).at(0).status,
            LineStatus::kDiffers);
}

// Each row is a part with one segment, which can be marked.
Outline OutlineOf(const std::vector<std::tuple<std::string, bool, std::string>>& rows) {
  Outline outline = {.file = "a.py"};
  for (const auto& [name, is_function, used] : rows) {
    outline.pieces.push_back({std::ssize(outline.segments)});
    outline.segments.push_back({.part = outline.parts.size(),
                                .runs_on_loading = !is_function,
                                .mentions = {{used, true}}});
    outline.parts.push_back(
        {name, is_function ? Outline::Part::Role::kFunction : Outline::Part::Role::kData, {name}});
  }
  return outline;
}

TEST(Uses, AFunctionThatRunsOnLoadingCountsThroughWhatItFills) {
  const Outline outline = OutlineOf({{"LIMIT", false, ""},
                                     {"build", true, "LIMIT"},
                                     {"TABLE", false, "build"},
                                     {"look_up", true, "TABLE"},
                                     {"caller", true, "look_up"}});
  const Uses uses(std::array{&outline});
  std::vector<std::pair<size_t, std::vector<size_t>>> readers;
  for (const auto& [segment, earlier] : uses.ReadersOf(0)) {
    readers.emplace_back(segment.value(), earlier);
  }
  // That `caller` runs does not show that `look_up` has read the table.
  EXPECT_THAT(readers, ElementsAre(std::pair(1, std::vector<size_t>{0}),
                                   std::pair(3, std::vector<size_t>{0, 1, 2})));
  EXPECT_EQ(uses.CallersOf(0).back(), std::pair(size_t{4}, 4U));
  EXPECT_THAT(uses.NeededBy([](size_t part) { return part == 2; }),
              ElementsAre(true, true, true, false, false));
}

TEST(FileRoles, GoByThePath) {
  const std::map<std::string, FileRole> cases = {{"src/a.py", FileRole::kSource},
                                                 {"ui/Button.tsx", FileRole::kSource},
                                                 {"src/readme_parser.py", FileRole::kSource},
                                                 {"a.d.ts", FileRole::kProse},
                                                 {"CHANGELOG.md", FileRole::kProse},
                                                 {"LICENSE", FileRole::kProse},
                                                 {"templates/mail.md", FileRole::kAccessory},
                                                 {".github/ci.yml", FileRole::kAccessory},
                                                 {"tests/data/a.json", FileRole::kAccessory},
                                                 {"../rates.txt", FileRole::kData},
                                                 {"config.h.in", FileRole::kBuild},
                                                 {"fast.pyx", FileRole::kForeign}};
  for (const auto& [path, role] : cases) EXPECT_EQ(RoleOf(path), role) << path;
}

}  // namespace
}  // namespace setbve::ci

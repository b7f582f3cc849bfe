#include "engine/review/trial_run.h"

#include <gtest/gtest.h>

#include "tests/support/function_sut.h"

namespace setbve {
namespace {

TEST(TrialRun, TellsOnlyOfChangesThatAreTheSubjectsOwn) {
  struct Case {
    std::array<const char*, 2> answers;
    uint64_t calls;
    bool has_changed;
  };
  for (const Case& each : std::initializer_list<Case>{
           {{"1", "1"}, 2, false},
           {{"1", "2"}, 2, true},
           {{"1", "Exit(1)"}, 2, true},
           {{"1", "Timeout()"}, 2, false},
           {{"Exit(1)", "1"}, 1, false},
           {{"RecursionError(deep)", "1"}, 2, false},
           {{"Differs()", "1"}, 1, false},
           {{"1", "Differs()"}, 2, false},
       }) {
    size_t next = 0;
    FunctionSut sut([&](Input) { return each.answers.at(next++); });
    const TrialPlan plan = {
        .inputs = {{0}}, .time_limit = Seconds(60), .is_disagreement = [](const Outcome& outcome) {
          return outcome.text == "Differs()";
        }};
    uint64_t calls = 0;
    EXPECT_EQ(MakeTrialRun(sut, plan, calls).at(0).other_answer.has_value(), each.has_changed)
        << each.answers[0] << " and then " << each.answers[1];
    EXPECT_EQ(calls, each.calls);
  }
}

TEST(TrialRun, TriesTheLeastInputsWhateverTheTime) {
  FunctionSut sut([](Input) { return "1"; });
  uint64_t calls = 0;
  EXPECT_EQ(MakeTrialRun(sut, {.inputs = {{0}, {1}, {2}}, .least_inputs = 2}, calls).size(), 2);
}

}  // namespace
}  // namespace setbve

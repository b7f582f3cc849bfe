#include "engine/review/trial_run.h"

namespace setbve::inline review {

std::vector<TrialCall> MakeTrialRun(Sut& sut, const TrialPlan& plan, uint64_t& calls) {
  Deadline deadline = {After(4 * plan.time_limit)};
  const auto ask = [&](Input input) {
    ++calls;
    TrialCall call = {
        input, Answers(sut, input, input.size(), plan.least_inputs > 0 ? Deadline() : deadline)[0]};
    call.is_disagreement = plan.is_disagreement && plan.is_disagreement(call.answer.View());
    return call;
  };
  std::vector<TrialCall> run;
  for (size_t i = 0; i < plan.inputs.size() && (i < plan.least_inputs || !deadline.Passed()); ++i) {
    TrialCall call = ask(plan.inputs[i]);
    if (i == 0) deadline = {After(plan.time_limit)};
    if (!call.answer.View().IsAnswered()) break;
    // A fault costs a worker, so it is not asked for again.
    if (i % plan.repeat_every == 0 && call.answer.sort != Sort::kFault && !call.is_disagreement) {
      const TrialCall again = ask(call.input);
      const Outcome second = again.answer.View();
      if (again.answer != call.answer && second.IsAnswered() && !second.DependsOnMachine() &&
          !again.is_disagreement && !RanOutOfStack(call.answer.View())) {
        call.other_answer = again.answer;
      }
    }
    run.push_back(std::move(call));
  }
  return run;
}

bool RanOutOfStack(const Outcome& outcome) {
  return outcome.sort == Sort::kError &&
         (outcome.Class() == "RecursionError" ||
          outcome.text == "RangeError(Maximum call stack size exceeded)");
}

}  // namespace setbve::inline review

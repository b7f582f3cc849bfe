// The few calls that come before a search, to see what sort of subject it is.
#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline review {

struct TrialPlan {
  std::vector<std::vector<Value>> inputs;
  Seconds time_limit;       // It runs from the first answer, since that call starts the worker.
  size_t repeat_every = 1;  // Every so many inputs, one is asked twice.
  // If this is set, so many inputs are tried whatever the time, and no call is cut short.
  size_t least_inputs = 0;
  // For two versions: whether an outcome is the comparison's own, and so says nothing of either.
  bool (*is_disagreement)(const Outcome&) = nullptr;
};

struct TrialCall {
  Input input;  // In the plan.
  OwnedOutcome answer;
  bool is_disagreement = false;
  std::optional<OwnedOutcome> other_answer;  // If it was asked twice, and answered otherwise.
};

// Tries the inputs in order while the time lasts, and adds to `calls` how many calls that took.
std::vector<TrialCall> MakeTrialRun(Sut& sut, const TrialPlan& plan, uint64_t& calls);

// Whether a call ran out of stack. That depends on how deep it had to go, which a cache lessens.
bool RanOutOfStack(const Outcome& outcome);

}  // namespace setbve::inline review

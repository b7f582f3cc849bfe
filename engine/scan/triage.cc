#include "engine/scan/triage.h"

#include "archive/ranking/suspects.h"
#include "engine/results/literals.h"
#include "engine/results/run_kinds.h"
#include "engine/review/history.h"
#include "engine/review/trial_run.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/binding.h"
#include "suts/values/sampling.h"
#include "suts/versions/versions.h"

namespace setbve::scan {
namespace {

constexpr size_t kInputs = 32;
constexpr size_t kMostExamples = 4;
constexpr size_t kEnough = 2;  // So that one odd input decides nothing.
constexpr Seconds kTimeLimit{0.2};

// The likeliest to be quick and valid come first: examples, then positive numbers.
std::vector<Value> TriageInput(const Subject& subject, size_t index, Random& random) {
  const size_t arity = subject.signature.size();
  const size_t examples = std::min(subject.examples.size() / arity, kMostExamples);
  if (index < examples) {
    const Input example = Input(subject.examples).subspan(index * arity, arity);
    return {example.begin(), example.end()};
  }
  std::vector<Value> input;
  for (const Argument& argument : subject.signature) {
    const auto count = static_cast<int>(index - examples + 1);
    const bool counts = count <= 2 && IsNumber(argument.type);
    input.push_back(counts ? argument.Clamp(IsFloat(argument.type) ? FromFloat(argument.type, count)
                                                                   : Value{count})
                           : SampleSmall(argument, 2 + count / 3, random));
  }
  return input;
}

bool HasGuessedTypes(const Subject& subject) {
  return subject.parameters && subject.examples.empty() &&
         std::ranges::any_of(subject.parameters->list, [](const Parameter& parameter) {
           return parameter.certainty == Parameter::Certainty::kGuessed && !parameter.has_default;
         });
}

// What the first calls have shown.
struct Trials {
  size_t results = 0;
  size_t hangs = 0;
  std::vector<OwnedOutcome> side_effects;
  std::vector<OwnedOutcome> accidents;
  std::vector<std::array<OwnedOutcome, 2>> changes;
  // The inputs that cost no worker, one after another, and their first answers.
  std::vector<Value> inputs;
  std::vector<OwnedOutcome> answers;
};

Trials MakeTrials(const Subject& subject, Sut& sut) {
  TrialPlan plan = {.time_limit = kTimeLimit,
                    .least_inputs = kEnough,
                    .is_disagreement = subject.versions ? IsDisagreement : nullptr};
  Random random(0);
  for (size_t i = 0; i < kInputs; ++i) plan.inputs.push_back(TriageInput(subject, i, random));
  Trials trials;
  uint64_t calls = 0;
  for (const auto& [input, answer, is_disagreement, other_answer] :
       MakeTrialRun(sut, plan, calls)) {
    if (is_disagreement) {
      ++trials.results;  // It is just what a diff looks for.
    } else if (answer.View().IsSideEffect()) {
      trials.side_effects.push_back(answer);
    } else if (answer.sort == Sort::kFault) {
      trials.hangs += answer.View().Class() == "Timeout";
    } else {
      trials.results += answer.sort != Sort::kError;
      if (IsAccident(answer.View())) trials.accidents.push_back(answer);
      trials.inputs.insert(trials.inputs.end(), input.begin(), input.end());
      trials.answers.push_back(answer);
      if (other_answer) trials.changes.push_back({answer, *other_answer});
    }
  }
  return trials;
}

}  // namespace

std::optional<std::string> Triage(const Subject& subject) {
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Trials trials = MakeTrials(subject, *sut);
  if (trials.side_effects.size() >= std::max(trials.results, kEnough)) {
    return "it keeps trying side effects, which are blocked: " +
           Printable(trials.side_effects.front().text, 100);
  }
  if (trials.hangs >= kEnough && trials.results == 0) {
    return "it hangs, even on small inputs; if it is only slow, raise --timeout";
  }
  if (trials.accidents.size() > 2 * trials.results + kEnough && HasGuessedTypes(subject)) {
    return "its types are not known, and numbers give " +
           Printable(trials.accidents.front().text, 100) +
           "; declare them, or add a test that calls it with literals";
  }
  if (const auto change = FindEffectOfEarlierCalls(subject, *sut, trials.inputs, trials.answers)) {
    return absl::StrFormat(
        "it keeps state, and its answer depends on earlier calls: %s(%s) gave %s and later %s; "
        "explore a wrapper that resets that state",
        subject.function, Printable(PrintInput(subject.signature, change->input), 100),
        Quoted(change->first.text), Quoted(change->later.text));
  }
  if (trials.changes.size() >= kEnough) {
    return absl::StrFormat(
        "it is not deterministic, and answers at random: one input gave %s and then %s",
        Quoted(trials.changes[0][0].text), Quoted(trials.changes[0][1].text));
  }
  return std::nullopt;
}

std::optional<std::string> TriageAfterSearch(const RunInfo& info, const Archive& archive) {
  if (info.unsteady.empty() || info.Totals().faults != FaultCounts{}) return std::nullopt;
  const std::vector<Kind> kinds = KindsOfRun(info, archive, kMaxKinds);
  if (kinds.empty() || kinds.front().role != Role::kOther || !IsUnrepeatable(info, kinds.back())) {
    return std::nullopt;
  }
  return absl::StrFormat(
      "it is not deterministic: its boundaries, as at %s%s, did not repeat, so its answer depends "
      "on earlier calls, a clock or chance; fix its state, clock or seed in a wrapper",
      info.function,
      Printable(PrintInputs(info.identity.signature, kinds.back().pair.View()), 100));
}

}  // namespace setbve::scan

#include "engine/review/probe.h"

#include <set>

#include "absl/strings/ascii.h"
#include "engine/review/trial_run.h"
#include "suts/base/console.h"
#include "suts/values/sampling.h"

namespace setbve::inline review {
namespace {

constexpr size_t kInputs = 256;
constexpr size_t kRepeatEvery = 8;
constexpr Seconds kTimeLimit{0.5};
constexpr size_t kMostCategories = 32;

// Distinct inputs. Small ones come first, since they are the likeliest to be quick and valid.
std::vector<std::vector<Value>> ProbeInputs(const Signature& signature) {
  Random random(0);
  std::set<std::vector<Value>> seen;
  std::vector<std::vector<Value>> inputs;
  for (size_t i = 0; i < kInputs; ++i) {
    std::vector<Value> input;
    for (const Argument& argument : signature) {
      input.push_back(i < kInputs / 2 ? SampleSmall(argument, 2 + static_cast<int>(i / 6), random)
                                      : SampleCompatible(argument, random));
    }
    if (seen.insert(input).second) inputs.push_back(input);
  }
  return inputs;
}

void WarnIfAllFailAlike(std::span<const TrialCall> run) {
  std::set<std::string> messages;
  for (const TrialCall& call : run) {
    if (!call.answer.View().IsError() || call.is_disagreement) return;
    std::string message = call.answer.text;
    std::erase_if(message, [](char c) { return !absl::ascii_isalpha(c); });
    messages.insert(message);
  }
  if (messages.size() != 1) return;
  Warn(absl::StrFormat(
      "every call so far fails alike, with %s; the signature may be wrong, so check --args, "
      "or give valid inputs with --example or --seeds",
      Quoted(run.front().answer.text)));
}

// A few texts, each of which comes again and again.
bool AreCategories(std::span<const TrialCall> run) {
  std::set<std::string_view> texts;
  size_t results = 0;
  for (const TrialCall& call : run) {
    if (call.answer.View().IsError()) continue;
    texts.insert(call.answer.text);
    ++results;
  }
  return results > 0 && texts.size() <= std::min(kMostCategories, results / 4);
}

}  // namespace

void WarnUnsteady(const Subject& subject, Input input, const Outcome& first,
                  const Outcome& second) {
  Warn(absl::StrFormat(
      "the subject is not deterministic: %s(%s) gave two different answers, %s and %s, so it "
      "depends on earlier calls, a clock or chance, and some boundaries will be noise; fix its "
      "state, clock or seed in a wrapper",
      subject.function, Printable(PrintInput(subject.signature, input), 200), Quoted(first.text),
      Quoted(second.text)));
}

Probe ProbeSubject(const Subject& subject, bool (*is_disagreement)(const Outcome&)) {
  if (subject.categorical) return {*subject.categorical};
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const TrialPlan plan = {.inputs = ProbeInputs(subject.signature),
                          .time_limit = kTimeLimit,
                          .repeat_every = kRepeatEvery,
                          .is_disagreement = is_disagreement};
  Probe probe;
  std::vector<TrialCall> run = MakeTrialRun(*sut, plan, probe.calls);
  probe.categorical = AreCategories(run);
  for (const TrialCall& call : run) {
    if (!call.other_answer) continue;
    WarnUnsteady(subject, call.input, call.answer.View(), call.other_answer->View());
    break;
  }
  if (!subject.examples.empty()) {  // Random text may fail alike where an example does not.
    const Input example = Input(subject.examples).first(subject.signature.size());
    run.push_back({example, Answers(*sut, example, example.size(), {After(kTimeLimit)}).front()});
    ++probe.calls;
  }
  WarnIfAllFailAlike(run);
  return probe;
}

}  // namespace setbve::inline review

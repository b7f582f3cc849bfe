#include "engine/scan/triage.h"

#include "archive/kinds/suspects.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/binding.h"
#include "suts/values/sampling.h"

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

}  // namespace

std::optional<std::string> Triage(const Subject& subject) {
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const auto call = [&](Input input) { return Answers(*sut, input, input.size()).front(); };
  Random random(0);
  size_t results = 0;
  size_t hangs = 0;
  std::vector<OwnedOutcome> side_effects;
  std::vector<OwnedOutcome> accidents;
  std::vector<std::array<OwnedOutcome, 2>> changes;
  Deadline deadline;
  for (size_t i = 0; i < kInputs && (i < kEnough || !deadline.Passed()); ++i) {
    const std::vector<Value> input = TriageInput(subject, i, random);
    const OwnedOutcome answer = call(input);
    if (i == 0) deadline = {After(kTimeLimit)};  // That call has also started the worker.
    if (answer.View().IsSideEffect()) {
      side_effects.push_back(answer);
    } else if (answer.sort == Sort::kFault) {
      hangs += answer.View().Class() == "Timeout";
    } else {
      results += answer.sort != Sort::kError;
      if (IsAccident(answer.View())) accidents.push_back(answer);
      const OwnedOutcome again = call(input);
      if (again != answer && !again.View().DependsOnMachine()) changes.push_back({answer, again});
    }
  }
  if (side_effects.size() >= std::max(results, kEnough)) {
    return "it keeps trying side effects, which are blocked: " +
           Printable(side_effects.front().text, 100);
  }
  if (hangs >= kEnough && results == 0) {
    return "it hangs, even on small inputs; if it is only slow, raise --timeout";
  }
  if (accidents.size() > 2 * results + kEnough && HasGuessedTypes(subject)) {
    return "its types are not known, and numbers give " + Printable(accidents.front().text, 100) +
           "; declare them, or add a test that calls it with literals";
  }
  if (changes.size() >= kEnough) {
    return absl::StrFormat(
        "it is not deterministic, and answers at random: one input gave %s and then %s",
        Quoted(changes[0][0].text), Quoted(changes[0][1].text));
  }
  return std::nullopt;
}

}  // namespace setbve::scan

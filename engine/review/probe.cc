#include "engine/review/probe.h"

#include <set>

#include "absl/strings/ascii.h"
#include "suts/base/console.h"
#include "suts/values/sampling.h"

namespace setbve::inline review {
namespace {

constexpr size_t kInputs = 256;
constexpr size_t kRepeats = 32;
constexpr Seconds kTimeLimit{0.5};
constexpr size_t kMostCategories = 32;

// Distinct inputs. Small ones come first, since they are the likeliest to be quick and valid.
std::vector<Value> ProbeInputs(const Signature& signature) {
  Random random(0);
  std::set<std::vector<Value>> seen;
  std::vector<Value> inputs;
  for (size_t i = 0; i < kInputs; ++i) {
    std::vector<Value> input;
    for (const Argument& argument : signature) {
      input.push_back(i < kInputs / 2 ? SampleSmall(argument, 2 + static_cast<int>(i / 6), random)
                                      : SampleCompatible(argument, random));
    }
    if (seen.insert(input).second) inputs.insert(inputs.end(), input.begin(), input.end());
  }
  return inputs;
}

void WarnIfAllFailAlike(std::span<const OwnedOutcome> answers) {
  std::set<std::string> messages;
  for (const OwnedOutcome& answer : answers) {
    if (!answer.View().IsError()) return;
    std::string message = answer.text;
    std::erase_if(message, [](char c) { return !absl::ascii_isalpha(c); });
    messages.insert(message);
  }
  if (messages.size() != 1) return;
  Warn(absl::StrFormat(
      "every call so far fails alike, with %s; the signature may be wrong, so check --args, "
      "or give valid inputs with --example or --seeds",
      Quoted(answers.front().text)));
}

// A few texts, each of which comes again and again.
bool AreCategories(std::span<const OwnedOutcome> answers) {
  std::set<std::string_view> texts;
  size_t results = 0;
  for (const OwnedOutcome& answer : answers) {
    if (answer.View().IsError()) continue;
    texts.insert(answer.text);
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
  const size_t arity = subject.signature.size();
  const std::vector<Value> inputs = ProbeInputs(subject.signature);
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  Probe probe;
  std::vector<OwnedOutcome> answers;
  Deadline deadline = {After(4 * kTimeLimit)};  // The first call also starts the worker.
  const auto is_its_own = [&](const OwnedOutcome& answer) {
    return is_disagreement == nullptr || !is_disagreement(answer.View());
  };
  bool steady = true;
  for (size_t i = 0; i < inputs.size() / arity && !deadline.Passed(); ++i) {
    const Input input = Input(inputs).subspan(i * arity, arity);
    OwnedOutcome answer = Answers(*sut, input, arity, deadline).front();
    if (probe.calls++ == 0) deadline = {After(kTimeLimit)};
    if (!answer.View().IsAnswered()) break;
    if (steady && i % (kInputs / kRepeats) == 0 && answer.sort != Sort::kFault) {
      const OwnedOutcome again = Answers(*sut, input, arity, deadline).front();
      ++probe.calls;
      steady = again == answer || !again.View().IsAnswered() || !is_its_own(answer) ||
               !is_its_own(again);
      if (!steady) WarnUnsteady(subject, input, answer.View(), again.View());
    }
    answers.push_back(std::move(answer));
  }
  probe.categorical = AreCategories(answers);
  if (!subject.examples.empty()) {  // Random text may fail alike where an example does not.
    const Input example = Input(subject.examples).first(arity);
    answers.push_back(Answers(*sut, example, arity, {After(kTimeLimit)}).front());
    ++probe.calls;
  }
  if (std::ranges::all_of(answers, is_its_own)) WarnIfAllFailAlike(answers);
  return probe;
}

}  // namespace setbve::inline review

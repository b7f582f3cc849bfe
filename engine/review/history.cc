#include "engine/review/history.h"

#include "engine/review/trial_run.h"
#include "suts/versions/versions.h"

namespace setbve::inline review {
namespace {

// Many, since a hidden counter may change no answer until it exceeds one of the input's values.
constexpr size_t kMostRepeatedCalls = 4096;
constexpr Seconds kTimeToRepeat{0.03};
constexpr Seconds kLongestRound{2};

// Where two versions disagree, the search has to see it, and judges whether it repeats.
bool Tells(const Outcome& outcome) {
  return outcome.IsAnswered() && outcome.sort != Sort::kFault && !RanOutOfStack(outcome) &&
         !IsDisagreement(outcome);
}

std::optional<ChangedAnswer> FirstChange(std::span<const Value> inputs,
                                         std::span<const OwnedOutcome> first,
                                         std::span<const OwnedOutcome> later) {
  const size_t arity = inputs.size() / first.size();
  for (size_t i = 0; i < first.size(); ++i) {
    if (first[i] == later[i] || !Tells(first[i].View()) || !Tells(later[i].View())) continue;
    const Input input = inputs.subspan(i * arity, arity);
    return ChangedAnswer{{input.begin(), input.end()}, first[i], later[i]};
  }
  return std::nullopt;
}

// Two new workers get the same calls. They must answer alike, and both change their minds.
std::optional<ChangedAnswer> ChangeInNewWorkers(const Subject& subject,
                                                std::span<const Value> inputs, size_t rounds) {
  const size_t arity = subject.signature.size();
  const std::array suts = {subject.instantiate(Purpose::kAnswers),
                           subject.instantiate(Purpose::kAnswers)};
  std::vector<OwnedOutcome> first;
  for (size_t round = 0; round < rounds; ++round) {
    const auto ask = [&](Sut& sut) { return Answers(sut, inputs, arity, {After(kLongestRound)}); };
    const std::vector<OwnedOutcome> answers = ask(*suts[0]);
    if (answers != ask(*suts[1])) return std::nullopt;
    if (round == 0) first = answers;
    if (std::optional<ChangedAnswer> change = FirstChange(inputs, first, answers)) return change;
  }
  return std::nullopt;
}

}  // namespace

std::optional<ChangedAnswer> FindEffectOfEarlierCalls(const Subject& subject, Sut& sut,
                                                      std::span<const Value> inputs,
                                                      std::span<const OwnedOutcome> answers) {
  if (answers.empty()) return std::nullopt;
  const Deadline deadline = {After(kTimeToRepeat)};
  for (size_t round = 1; round * answers.size() <= kMostRepeatedCalls; ++round) {
    const std::vector<OwnedOutcome> later =
        Answers(sut, inputs, subject.signature.size(), {After(kLongestRound)});
    // New workers need more rounds, for the calls that this one had had before.
    if (FirstChange(inputs, answers, later)) return ChangeInNewWorkers(subject, inputs, round + 4);
    if (deadline.Passed()) break;
  }
  return std::nullopt;
}

}  // namespace setbve::inline review

#include "engine/diff/trial_runner.h"

namespace setbve::inline diff {
std::vector<Value> InOneRow(std::span<const std::vector<Value>> inputs) {
  std::vector<Value> row;
  for (const std::vector<Value>& input : inputs) row.insert(row.end(), input.begin(), input.end());
  return row;
}

TrialRunner::TrialRunner(const Subject& both) : both_(both) {
  for (const size_t side : {Versions::kOld, Versions::kNew}) {
    suts_[side] = both.versions->subjects[side].instantiate(Purpose::kAnswers);
  }
}

std::vector<Trial> TrialRunner::Try(const Inputs& inputs, const Deadline& deadline) {
  const std::vector<Value> row = InOneRow(inputs);
  // The old version must leave the new one time to answer.
  const Clock::time_point start = Clock::now();
  const Deadline halfway = {start + (deadline.time - start) / 2};
  std::vector<OwnedOutcome> was =
      Answers(*suts_[Versions::kOld], row, both_.signature.size(), halfway);
  std::vector<OwnedOutcome> now =
      Answers(*suts_[Versions::kNew], row, both_.signature.size(), deadline);
  std::vector<Trial> trials;
  for (size_t i = 0; i < inputs.size(); ++i) {
    Trial& trial = trials.emplace_back(Trial{inputs[i], std::move(was[i]), std::move(now[i])});
    if (!trial.IsAnswered()) continue;
    ++calls_;
    trial.departure = both_.versions->agreement.Judge(trial.was.View(), trial.now.View());
  }
  return trials;
}

Trial TrialRunner::TryDefaults() {
  const auto& inputs = *both_.versions->defaults;
  const auto answer = [&](size_t side) {
    return Answers(*suts_[side], inputs[side], both_.signature.size()).front();
  };
  Trial trial = {inputs[Versions::kNew], answer(Versions::kOld), answer(Versions::kNew)};
  ++calls_;
  trial.departure = both_.versions->agreement.Judge(trial.was.View(), trial.now.View());
  return trial;
}

std::vector<Path> TrialRunner::Watch(const Inputs& inputs, const Deadline& deadline) {
  std::vector<OwnedOutcome> answers(inputs.size());
  if (both_.watched) {
    if (!watcher_) watcher_ = both_.watched->instantiate(Purpose::kAnswers);
    answers = Answers(*watcher_, InOneRow(inputs), both_.signature.size(), deadline);
  }
  std::vector<Path> paths;
  paths.reserve(answers.size());
  for (const OwnedOutcome& answer : answers) paths.emplace_back(answer.View());
  return paths;
}

Seconds TrialRunner::LongestAnswer(Input input) {
  Seconds longest{};
  for (const std::unique_ptr<Sut>& sut : suts_) {
    if (Answers(*sut, input, input.size()).front().View().DependsOnMachine()) continue;
    const Clock::time_point start = Clock::now();  // Its worker is running by now.
    Answers(*sut, input, input.size());
    longest = std::max<Seconds>(longest, Clock::now() - start);
  }
  return longest;
}

}  // namespace setbve::inline diff

#include "engine/campaign/replay.h"

#include "archive/grid/leaders.h"
#include "engine/campaign/probe.h"
#include "engine/regression/picks.h"
#include "engine/results/literals.h"
#include "suts/isolation/tidy.h"

namespace setbve {
namespace {

constexpr size_t kPairsPerGroup = 200;
constexpr Seconds kTimeLimit{10};
constexpr int kAuditRepeats = 8;

// The best pairs, which lie on boundaries and so notice the least change, and some of the rest.
std::vector<OwnedRecord> Sample(const Archive& archive) {
  std::vector<OwnedRecord> sample;
  for (const Source source : {Source::kKind, Source::kArchive, Source::kTrace}) {
    Leaders best(kPairsPerGroup);
    Leaders arbitrary(kPairsPerGroup / 2);
    archive[source].ForEach([&](const Record& record) {
      // A fault is slow to repeat, and may be the machine's doing.
      if (std::ranges::count(record.pair.outcomes, Sort::kFault, &Outcome::sort) > 0) return;
      best.Add(record);
      arbitrary.Add({record.key, static_cast<double>(record.key), record.pair});
    });
    for (const Leaders* leaders : {&best, &arbitrary}) {
      for (const Validity group : kValidities) {
        std::ranges::move(leaders->Ranked(group), std::back_inserter(sample));
      }
    }
  }
  return sample;
}

bool IsSteady(const Subject& subject, Input input, const OwnedOutcome& answer) {
  const std::unique_ptr<Sut> fresh = subject.instantiate(Purpose::kAnswers);
  for (int repeat = 0; repeat < 16; ++repeat) {
    if (Answers(*fresh, input, input.size()).front() != answer) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> FirstChangedAnswer(const Subject& subject, const Archive& archive) {
  Nursery nursery;
  const Nursery::Scope scope(nursery);
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(kTimeLimit)};
  for (const OwnedRecord& record : Sample(archive)) {
    const Pair pair = record.pair.View();
    const std::vector<OwnedOutcome> answers = Answers(*sut, pair.values, pair.arity(), deadline);
    if (deadline.Passed()) break;
    for (const size_t side : {0, 1}) {
      const Outcome now = answers[side].View();
      if (IsAsRecorded(now, pair.outcomes[side]) || now.DependsOnMachine()) continue;
      if (!IsSteady(subject, pair.input(side), answers[side])) continue;
      return absl::StrFormat("%s%s gave %s and now gives %s", subject.function,
                             PrintInputs(subject.signature, pair.input(side)),
                             Quoted(pair.outcomes[side].text), Quoted(now.text));
    }
  }
  return std::nullopt;
}

uint64_t AuditSteadiness(const Subject& subject, const Archive& archive, RunInfo& info,
                         Seconds limit) {
  const Picks picks(info, archive, kDefaultTestInputs);
  std::vector<PickedCall> calls;
  for (CallGroup& group : picks.Calls()) std::ranges::move(group.calls, std::back_inserter(calls));
  for (const GuardedEdge& boundary : picks.Boundaries()) {
    std::ranges::move(boundary.Calls(info.identity.signature), std::back_inserter(calls));
  }
  std::erase_if(calls, [](const PickedCall& call) { return call.outcome.sort == Sort::kFault; });
  std::vector<Value> inputs;
  for (const PickedCall& call : calls) {
    inputs.insert(inputs.end(), call.input.begin(), call.input.end());
  }

  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(limit)};
  uint64_t answered = 0;
  for (int repeat = 0; repeat < kAuditRepeats; ++repeat) {
    const std::vector<OwnedOutcome> answers =
        Answers(*sut, inputs, subject.signature.size(), deadline);
    for (size_t i = 0; i < calls.size(); ++i) {
      const uint64_t hash = HashInput(calls[i].input);
      if (!answers[i].View().IsAnswered()) continue;
      ++answered;
      if (IsAsRecorded(answers[i].View(), calls[i].outcome.View())) continue;
      if (std::ranges::count(info.unsteady, hash) > 0) continue;
      if (info.unsteady.empty()) {
        WarnUnsteady(subject, calls[i].input, calls[i].outcome.View(), answers[i].View());
      }
      info.unsteady.push_back(hash);
    }
  }
  return answered;
}

}  // namespace setbve

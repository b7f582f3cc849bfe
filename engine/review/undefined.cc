#include "engine/review/undefined.h"

#include <set>

#include "absl/container/flat_hash_set.h"
#include "engine/results/picks.h"

namespace setbve::inline review {

void MarkUndefined(const Subject& subject, const Archive& archive, RunInfo& info, Seconds limit) {
  if (!subject.watched || !subject.watched->sees_undefined) return;
  std::vector<Value> inputs;
  std::vector<Pins> pins;  // The search goes on meanwhile.
  absl::flat_hash_set<uint64_t> wanted;
  const auto want = [&](Input input, const Outcome& outcome) {
    if (outcome.sort != Sort::kFault && wanted.insert(HashInput(input)).second) {
      inputs.insert(inputs.end(), input.begin(), input.end());
      pins.emplace_back(input);
    }
  };
  for (const GuardedEdge& boundary : Picks(info, archive, kDefaultTestInputs).Boundaries()) {
    for (const PickedCall& call : boundary.Calls(info.identity.signature)) {
      want(call.input, call.outcome.View());
    }
  }
  for (const PickedCall& call : Pool(archive, subject.signature)) {
    want(call.input, call.outcome.View());
  }
  for (const Source source : {Source::kKind, Source::kProfile}) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) want(record.pair.input(side), record.pair.outcomes[side]);
    });
  }

  // Earlier marks stand for the inputs that there is no time for now.
  std::set<uint64_t> undefined(info.undefined.begin(), info.undefined.end());
  std::erase_if(undefined, [&](uint64_t hash) { return !wanted.contains(hash); });
  const std::unique_ptr<Sut> watcher = subject.watched->instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(limit)};
  const size_t arity = archive.arity();
  const size_t batch_size = 1024 * arity;  // Paths are long, so few are held at a time.
  for (size_t start = 0; start < inputs.size() && !deadline.Passed(); start += batch_size) {
    const Input batch = Input(inputs).subspan(start, std::min(batch_size, inputs.size() - start));
    const std::vector<OwnedOutcome> answers = Answers(*watcher, batch, arity, deadline);
    for (size_t i = 0; i < answers.size(); ++i) {
      if (Path(answers[i].View()).FirstUndefined() != nullptr) {
        undefined.insert(HashInput(batch.subspan(i * arity, arity)));
      }
    }
  }
  info.undefined.assign(undefined.begin(), undefined.end());
}

}  // namespace setbve::inline review

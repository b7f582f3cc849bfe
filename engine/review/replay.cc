#include "engine/review/replay.h"

#include "archive/grid/leaders.h"
#include "engine/results/literals.h"
#include "engine/results/picks.h"
#include "engine/results/run_kinds.h"
#include "engine/review/probe.h"
#include "engine/review/trial_run.h"
#include "suts/isolation/tidy.h"

namespace setbve::inline review {
namespace {

constexpr size_t kPairsPerGroup = 200;
constexpr Seconds kTimeLimit{10};
constexpr int kAuditRepeats = 8;
constexpr int kStartOverAudit = 4;  // How much longer than the audit its worker may take to start.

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

// What one input has answered in an audit, beside what is on record.
struct Replayed {
  void Add(const OwnedOutcome& answer, const Outcome& recorded) {
    differs |= !IsAsRecorded(answer.View(), recorded);
    varies |= last && *last != answer;
    last = answer;
  }

  std::optional<OwnedOutcome> last;
  bool differs = false;
  bool varies = false;
};

// A boundary is still true if it has a steady error on one side, or if it leads from a steady
// result to results that are random.
bool Holds(const Pair& edge, std::span<const Replayed> sides) {
  return std::ranges::any_of(std::array<size_t, 2>{0, 1}, [&](size_t side) {
    const Replayed& other = sides[1 - side];
    return !sides[side].differs &&
           (!other.differs || other.varies || edge.outcomes[side].IsError());
  });
}

// The edges that a summary would show, but for those that a replay cannot judge.
std::vector<OwnedPair> EdgesToReplay(const Archive& archive, const RunInfo& info) {
  std::vector<OwnedPair> edges;
  for (Kind& kind : RankKinds(archive, info.identity.signature, kMaxKinds)) {
    edges.push_back(std::move(kind.pair));
    std::ranges::move(kind.more, std::back_inserter(edges));
  }
  std::erase_if(edges, [](const OwnedPair& edge) {
    return std::ranges::any_of(edge.outcomes, [](const OwnedOutcome& outcome) {
      return outcome.sort == Sort::kFault || RanOutOfStack(outcome.View());
    });
  });
  return edges;
}

// The answers for both sides of each edge. Each is the last of `times` calls in a row.
std::vector<OwnedOutcome> AskSides(Sut& sut, std::span<const OwnedPair> edges, size_t times,
                                   const Deadline& deadline) {
  std::vector<Value> inputs;
  for (const OwnedPair& edge : edges) {
    for (size_t call = 0; call < 2 * times; ++call) {
      std::ranges::copy(edge.View().input(call / times), std::back_inserter(inputs));
    }
  }
  const std::vector<OwnedOutcome> all = Answers(sut, inputs, edges[0].View().arity(), deadline);
  std::vector<OwnedOutcome> last;
  for (size_t i = times - 1; i < all.size(); i += times) last.push_back(all[i]);
  return last;
}

// Marks the edges that were made by the order of the calls, a clock or chance. Returns how many
// calls that took.
uint64_t MarkUnrepeatableEdges(Sut& sut, const Archive& archive, RunInfo& info, Seconds limit) {
  const std::vector<OwnedPair> edges = EdgesToReplay(archive, info);
  if (edges.empty()) return 0;
  const auto tells = [](const OwnedOutcome& answer) {
    return answer.View().IsAnswered() && !answer.View().DependsOnMachine();
  };
  std::vector<Replayed> replayed(2 * edges.size());
  std::vector<bool> has_closed(edges.size());
  const Deadline deadline = {After(limit)};
  uint64_t answered = 0;
  for (int repeat = 0; repeat < kAuditRepeats; ++repeat) {
    // So that a side does not always follow the other, as it did in the search.
    const size_t times = 1 + repeat % 2;
    const std::vector<OwnedOutcome> answers = AskSides(sut, edges, times, deadline);
    for (size_t i = 0; i < edges.size(); ++i) {
      const std::span two = std::span(answers).subspan(2 * i, 2);
      if (!std::ranges::all_of(two, tells)) continue;
      answered += 2 * times;
      replayed[2 * i].Add(two[0], edges[i].outcomes[0].View());
      replayed[2 * i + 1].Add(two[1], edges[i].outcomes[1].View());
      if (two[0] == two[1]) has_closed[i] = true;
    }
  }
  // Only the watched copy has seen an edge whose sides are alike, and that has a state of its own.
  // So such an edge falls with any other.
  std::vector<uint64_t> alike;
  std::vector<uint64_t> failed;
  for (size_t i = 0; i < edges.size(); ++i) {
    const Pair edge = edges[i].View();
    if (edge.outcomes[0] == edge.outcomes[1]) {
      alike.push_back(MarkOfUnrepeatable(edge));
    } else if (has_closed[i] || !Holds(edge, std::span(replayed).subspan(2 * i, 2))) {
      failed.push_back(MarkOfUnrepeatable(edge));
    }
  }
  if (!failed.empty()) failed.insert(failed.end(), alike.begin(), alike.end());
  for (const uint64_t mark : failed) {
    if (std::ranges::count(info.unsteady, mark) == 0) info.unsteady.push_back(mark);
  }
  return answered;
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
  const size_t arity = subject.signature.size();
  if (!calls.empty()) Answers(*sut, calls.front().input, arity, {After(kStartOverAudit * limit)});
  const Deadline deadline = {After(limit)};
  uint64_t answered = 0;
  bool has_warned = !info.unsteady.empty();
  for (int repeat = 0; repeat < kAuditRepeats; ++repeat) {
    const std::vector<OwnedOutcome> answers = Answers(*sut, inputs, arity, deadline);
    for (size_t i = 0; i < calls.size(); ++i) {
      const uint64_t hash = HashInput(calls[i].input);
      if (!answers[i].View().IsAnswered()) continue;
      ++answered;
      if (IsAsRecorded(answers[i].View(), calls[i].outcome.View())) continue;
      if (std::ranges::count(info.unsteady, hash) > 0) continue;
      if (!RanOutOfStack(answers[i].View()) && !RanOutOfStack(calls[i].outcome.View()) &&
          !std::exchange(has_warned, true)) {
        WarnUnsteady(subject, calls[i].input, calls[i].outcome.View(), answers[i].View());
      }
      info.unsteady.push_back(hash);
    }
  }
  return answered + (info.unsteady.empty() ? 0 : MarkUnrepeatableEdges(*sut, archive, info, limit));
}

}  // namespace setbve::inline review

#include "archive/store/merge.h"

#include <set>

#include "absl/container/flat_hash_map.h"

namespace setbve::inline store {
namespace {

constexpr uint64_t kUnsteady = 0;

// A hash of each input's outcome. Where one file holds two outcomes, the subject is unsteady, and
// that is no evidence of a change.
using AnswerSheet = absl::flat_hash_map<uint64_t, uint64_t>;

void ForEachCall(const RunReader& run, absl::FunctionRef<void(Input, const Outcome&)> visit) {
  for (const Source source : kPairSources) {
    run.ForEach(source, [&](const Record& record) {
      for (const size_t side : {0, 1}) {
        if (!record.pair.outcomes[side].DependsOnMachine()) {
          visit(record.pair.input(side), record.pair.outcomes[side]);
        }
      }
    });
  }
}

AnswerSheet AnswersOf(const RunReader& run) {
  AnswerSheet answers;
  ForEachCall(run, [&](Input input, const Outcome& outcome) {
    const uint64_t answer = HashOf(HashText(outcome.text), outcome.sort);
    if (auto& known = answers.try_emplace(HashInput(input), answer).first->second;
        known != answer) {
      known = kUnsteady;
    }
  });
  return answers;
}

void CheckAgrees(const RunReader& run, const std::string& path, AnswerSheet& earlier) {
  for (const auto& [input_hash, answer] : AnswersOf(run)) {
    if (answer == kUnsteady || earlier.try_emplace(input_hash, answer).first->second == answer) {
      continue;
    }
    ForEachCall(run, [&, wanted = input_hash](Input input, const Outcome& outcome) {
      if (HashInput(input) != wanted) return;
      throw UsageError(
          "the runs disagree: %s(%s) gave %s in %s, and something else in an earlier file; "
          "merge only runs of the same code",
          run.info().function, Printable(PrintInput(run.info().identity.signature, input), 200),
          Quoted(outcome.text), Quoted(path));
    });
  }
}

void MergeInfo(RunInfo& merged, const RunInfo& other) {
  const auto length = [](const RunInfo& info) {
    return info.curve.empty() ? std::pair(0.0, uint64_t{0})
                              : std::pair(info.curve.back().seconds, info.curve.back().pairs);
  };
  if (length(other) > length(merged)) merged.curve = other.curve;
  for (const auto marks : {&RunInfo::unsteady, &RunInfo::undefined, &RunInfo::scratch}) {
    std::set<uint64_t> both((merged.*marks).begin(), (merged.*marks).end());
    both.insert((other.*marks).begin(), (other.*marks).end());
    (merged.*marks).assign(both.begin(), both.end());
  }
  if (merged.confine != other.confine) {  // Confinement stays off only if all chose so.
    merged.confine =
        merged.confine == true || other.confine == true ? std::optional(true) : std::nullopt;
  }
  std::set<std::string> findings(merged.findings.begin(), merged.findings.end());
  findings.insert(other.findings.begin(), other.findings.end());
  merged.findings.assign(findings.begin(), findings.end());
  merged.sources.insert(other.sources.begin(), other.sources.end());
  std::vector<Leg>& legs = merged.legs;
  legs.insert(legs.end(), other.legs.begin(), other.legs.end());
  // Of two copies of a leg, the one that got further comes first, and stays.
  std::ranges::sort(legs, {}, [](const Leg& leg) {
    return std::tuple(leg.started, leg.id, -leg.counts.TotalSeconds());
  });
  legs.erase(std::ranges::unique(legs, {}, &Leg::id).begin(), legs.end());
}

}  // namespace

LoadedRun MergeRuns(std::span<const std::string> paths) {
  LoadedRun merged;
  AnswerSheet answers;
  for (const std::string& path : paths) {
    const RunReader run(path);
    if (!merged.archive) {
      merged = {run.info(), std::make_unique<Archive>(run.info().identity.signature.size())};
    }
    if (const auto difference = FirstDifference(run.info().identity, merged.info.identity)) {
      throw UsageError("cannot merge %s with %s: %s", Quoted(path), Quoted(paths.front()),
                       *difference);
    }
    CheckAgrees(run, path, answers);
    run.MergeInto(*merged.archive);
    MergeInfo(merged.info, run.info());
  }
  merged.info.cells = merged.archive->cells().size();
  return merged;
}

}  // namespace setbve::inline store

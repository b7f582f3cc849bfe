#include "engine/diff/confirm.h"

namespace setbve::inline diff {
namespace {

constexpr int kReplays = 16;
// A call that takes this share of the time limit may run over it on a busy machine.
constexpr double kNearTheLimit = 0.1;

bool HasFault(const Trial& trial) {
  return trial.was.sort == Sort::kFault || trial.now.sort == Sort::kFault;
}

bool RunsOut(const Trial& trial) {
  return trial.was.View().DependsOnMachine() || trial.now.View().DependsOnMachine();
}

bool Repeats(TrialRunner& runner, const Trial& trial, const Deadline& deadline) {
  std::vector<Trial> replays = runner.Try({trial.input});
  if (!HasFault(trial)) {
    std::ranges::move(runner.Try(Inputs(kReplays, trial.input), deadline),
                      std::back_inserter(replays));
  }
  return std::ranges::all_of(replays, [&](const Trial& replay) {
    return !replay.IsAnswered() || (replay.was == trial.was && replay.now == trial.now);
  });
}

std::string DoubtAbout(const Subject& both, TrialRunner& runner, const Discrepancy& found,
                       const Deadline& deadline) {
  const Trial& trial = found.simplest;
  if (found.is_by_default) {
    const Trial again = runner.TryDefaults();
    return again.was == trial.was && again.now == trial.now ? "" : Discrepancy::kVaries;
  }
  if (!Repeats(runner, trial, deadline)) return Discrepancy::kVaries;
  if (RunsOut(trial)) {
    // A hang starts at once, where work that grows with the input creeps up to the limit.
    const auto is_slow = [&](const Trial& near) {
      return runner.LongestAnswer(near.input) > kNearTheLimit * both.versions->timeout;
    };
    if (is_slow(trial) || std::ranges::any_of(found.edges, is_slow)) {
      return "it is near the limit of time or memory";
    }
  }
  // A crash is a failure, whatever has led to it.
  if (!both.watched || !both.watched->sees_undefined || HasFault(trial)) return "";
  const Path path = runner.Watch({trial.input}).front();
  const Passage* const undefined = path.FirstUndefined();
  if (undefined == nullptr) return "";
  const std::optional<Condition> place = both.watched->describe(undefined->branch.site);
  return "undefined behaviour" + (place ? ": " + place->text : "");
}

}  // namespace

void Confirm(const Subject& both, std::span<Discrepancy> found, Seconds limit) {
  if (found.empty()) return;
  const Deadline deadline = {After(limit)};
  TrialRunner fresh(both);
  for (Discrepancy& each : found) each.doubt = DoubtAbout(both, fresh, each, deadline);
}

}  // namespace setbve::inline diff

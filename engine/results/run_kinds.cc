#include "engine/results/run_kinds.h"

#include "archive/edges/profile.h"
#include "archive/ranking/judgement.h"
#include "archive/ranking/suspects.h"
#include "suts/base/hash.h"

namespace setbve::inline results {
namespace {

// Its pair has one input on both sides.
void AddFaultsWithoutEdges(const Archive& archive, std::vector<Kind>& kinds) {
  for (OwnedPair& pair : KeptFaults(archive)) {
    const Outcome fault = pair.outcomes[0].View();
    const auto is_alike = [&](const OwnedOutcome& outcome) {
      return outcome.View().Class() == fault.Class();
    };
    const auto shows_it = [&](const Kind& kind) {
      return kind.role == Role::kSuspect && std::ranges::any_of(kind.pair.outcomes, is_alike);
    };
    if (std::ranges::any_of(kinds, shows_it)) continue;
    std::string why = WhyFault(fault);
    kinds.insert(kinds.begin(), {.pair = std::move(pair),
                                 .role = Role::kSuspect,
                                 .why = std::move(why),
                                 .sign = Sign::kCrash});
  }
}

}  // namespace

uint64_t MarkOfUnrepeatable(const Pair& edge) { return HashInput(edge.values); }

bool IsUnrepeatable(const RunInfo& info, const Kind& kind) {
  // The fault is real, and is what makes the answers vary.
  if (kind.role == Role::kSuspect && kind.sign <= Sign::kUndefined) return false;
  const auto is_marked = [&](const OwnedPair& edge) {
    return std::ranges::count(info.unsteady, MarkOfUnrepeatable(edge.View())) > 0;
  };
  return is_marked(kind.pair) ||
         2 * std::ranges::count_if(kind.more, is_marked) > std::ssize(kind.more);
}

std::vector<Kind> KindsOfRun(const RunInfo& info, const Archive& archive, size_t top) {
  std::vector<Kind> kinds = RankKinds(archive, info.identity.signature, kMaxKinds);
  const auto repeats = [&](const Kind& kind) { return !IsUnrepeatable(info, kind); };
  for (Kind& kind : std::ranges::stable_partition(kinds, repeats)) {
    kind.role = Role::kOther;
    kind.why = "it may be no boundary, since these answers did not repeat";
  }
  AddFaultsWithoutEdges(archive, kinds);
  kinds.resize(std::min(kinds.size(), top));
  return kinds;
}

}  // namespace setbve::inline results

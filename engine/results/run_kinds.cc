#include "engine/results/run_kinds.h"

#include "archive/kinds/judgement.h"
#include "suts/base/hash.h"

namespace setbve {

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
  const Signature& signature = info.identity.signature;
  if (info.unsteady.empty()) return RankKinds(archive, signature, top);
  std::vector<Kind> kinds = RankKinds(archive, signature, kMaxKinds);
  const auto repeats = [&](const Kind& kind) { return !IsUnrepeatable(info, kind); };
  for (Kind& kind : std::ranges::stable_partition(kinds, repeats)) {
    kind.role = Role::kOther;
    kind.why = "it may be no boundary, since these answers did not repeat";
  }
  kinds.resize(std::min(kinds.size(), top));
  return kinds;
}

}  // namespace setbve

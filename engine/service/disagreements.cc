#include "engine/service/disagreements.h"

#include "engine/results/literals.h"
#include "suts/values/line.h"
#include "suts/versions/versions.h"

namespace setbve::inline service {
namespace {

constexpr size_t kExamplesPerDeparture = 5;

struct SeenDisagreement {
  OwnedPair pair;
  size_t side = 0;  // The one that disagrees.
};

// By complexity and hash of the input.
using SimplestSeen = std::map<std::pair<double, uint64_t>, SeenDisagreement>;

void KeepIfSimple(SimplestSeen& kept, const RunInfo& info, const Pair& pair, size_t side) {
  const Input input = pair.input(side);
  const std::pair rank(Complexity(info.identity.signature, input), HashInput(input));
  if (kept.size() == kExamplesPerDeparture && rank > kept.rbegin()->first) return;
  kept.try_emplace(rank, SeenDisagreement{OwnedPair(pair), side});
  if (kept.size() > kExamplesPerDeparture) kept.erase(std::prev(kept.end()));
}

Json SeenJson(const RunInfo& info, const SeenDisagreement& seen) {
  const Pair pair = seen.pair.View();
  const auto [departure, was, now] = ReadDisagreement(pair.outcomes[seen.side]);
  const bool both_fail = departure == Departure::kOtherError;
  return {{"change", kDepartureNames[departure]},
          {"call", PrintCall(info, pair.input(seen.side))},
          {"old", ValidUtf8(was)},
          {"new", ValidUtf8(now)},
          {"old_error", both_fail || departure == Departure::kNowWorks},
          {"new_error", both_fail || departure == Departure::kNowFails}};
}

}  // namespace

Json DisagreementsJson(const RunInfo& info, const Archive& archive) {
  // Those next to an input that agrees show more than their neighbours.
  std::map<Departure, std::array<SimplestSeen, 2>> edges_and_others;
  for (const Source source : kPairSources) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        const Outcome& outcome = record.pair.outcomes[side];
        if (!IsDisagreement(outcome)) continue;
        const bool is_edge =
            source == Source::kKind && !IsDisagreement(record.pair.outcomes[1 - side]);
        const Departure departure = ReadDisagreement(outcome).departure;
        KeepIfSimple(edges_and_others[departure][is_edge ? 0 : 1], info, record.pair, side);
      }
    });
  }
  Json examples = Json::array();
  for (const auto& [departure, both] : edges_and_others) {
    for (const auto& [rank, seen] : both[both[0].empty() ? 1 : 0]) {
      examples.push_back(SeenJson(info, seen));
    }
  }
  return examples;
}

}  // namespace setbve::inline service

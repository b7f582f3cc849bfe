#include "engine/service/disagreements.h"

#include "engine/diff/leads.h"
#include "engine/results/literals.h"
#include "suts/versions/versions.h"

namespace setbve::inline service {
namespace {

constexpr size_t kExamplesPerDeparture = 5;

Json SeenJson(const RunInfo& info, const Lead& seen) {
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
  std::map<Departure, std::vector<Lead>> by_departure;
  for (Lead& lead : SimplestLeads(info.identity.signature, archive, kExamplesPerDeparture)) {
    const Departure departure = ReadDisagreement(lead.pair.outcomes[lead.side].View()).departure;
    by_departure[departure].push_back(std::move(lead));
  }
  Json examples = Json::array();
  for (auto& [departure, leads] : by_departure) {
    // Those next to an input that agrees show more, so the others are only a last resort.
    std::ranges::sort(leads, {},
                      [](const Lead& lead) { return std::pair(!lead.is_edge, lead.complexity); });
    for (const Lead& lead : std::span(leads).first(std::min(leads.size(), kExamplesPerDeparture))) {
      if (lead.is_edge == leads.front().is_edge) examples.push_back(SeenJson(info, lead));
    }
  }
  return examples;
}

}  // namespace setbve::inline service

#include "archive/report/summary.h"

#include "archive/leaders.h"
#include "archive/store/pair_json.h"

namespace setbve {
namespace {

// The best pairs of each validity group, `top` in all.
std::vector<OwnedRecord> BestPairs(const Archive& archive, size_t top) {
  Leaders leaders((top + 2) / 3);
  archive.cells().ForEach([&](const Record& record) { leaders.Add(record); });
  std::vector<OwnedRecord> best;
  for (const Validity group : kValidities) {
    for (OwnedRecord& record : leaders.Ranked(group)) {
      if (record.score > 0 && best.size() < top) best.push_back(std::move(record));
    }
  }
  return best;
}

}  // namespace

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out) {
  out << absl::StrFormat("%s: %s pairs, %s cells\n", Printable(info.identity.subject),
                         WithCommas(info.Totals().TotalPairs()),
                         WithCommas(archive.cells().size()));
  for (const OwnedRecord& record : BestPairs(archive, top)) {
    const Pair pair = record.pair.View();
    out << absl::StrFormat("\n%s, PD %.3g\n", kValidityNames[pair.validity()], record.score);
    for (const size_t side : {0, 1}) {
      out << absl::StrFormat("  %s(%s) -> %s\n", info.function,
                             PrintInput(info.identity.signature, pair.input(side)),
                             Printable(pair.outcomes[side].text, 100));
    }
  }
}

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top) {
  Scorer scorer(info.identity.ToScoring());
  Json kinds = Json::array();
  for (const OwnedRecord& record : BestPairs(archive, top)) {
    kinds.push_back({{"pair", PairJson(record.pair.View(), Source::kArchive, scorer)},
                     {"more", Json::array()}});
  }
  return kinds;
}

}  // namespace setbve

#include "archive/kinds/profile.h"

#include "suts/base/hash.h"

namespace setbve {

void KeepForProfiles(Archive& archive, const Pair& pair) {
  archive[Source::kProfile].Offer({HashInput(pair.values) | 1, 0, pair}, Need::kAdjacentPair);
}

std::vector<ProfilePoint> ProfileThrough(const Archive& archive, Input input, size_t moving) {
  std::vector<ProfilePoint> points;
  for (const Source source : {Source::kProfile, Source::kKind}) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        const Input other = record.pair.input(side);
        if (std::ranges::equal(other.first(moving), input.first(moving)) &&
            std::ranges::equal(other.subspan(moving + 1), input.subspan(moving + 1))) {
          points.push_back({other[moving], OwnedOutcome(record.pair.outcomes[side])});
        }
      }
    });
  }
  std::ranges::stable_sort(points, {}, &ProfilePoint::position);
  points.erase(std::ranges::unique(points, {}, &ProfilePoint::position).begin(), points.end());
  return points;
}

}  // namespace setbve

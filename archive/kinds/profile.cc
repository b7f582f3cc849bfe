#include "archive/kinds/profile.h"

#include "suts/base/hash.h"

namespace setbve {
namespace {

Key KeyOfGuard(const Pair& edge, size_t rank) { return HashOf(HashInput(edge.values), rank) | 1; }

// A record holds a pair, so the call stands on both sides.
void KeepCall(Archive& archive, Key key, Input input, const Outcome& outcome) {
  std::vector<Value> twice(input.begin(), input.end());
  twice.insert(twice.end(), input.begin(), input.end());
  archive[Source::kProfile].Offer({key, 0, {twice, {outcome, outcome}}}, Need::kAdjacentPair);
}

}  // namespace

void KeepForProfiles(Archive& archive, Input input, const Outcome& outcome) {
  KeepCall(archive, HashInput(input) | 1, input, outcome);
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

void KeepGuards(Archive& archive, const Pair& edge, std::span<const ProfilePoint> guards) {
  for (size_t i = 0; i < guards.size(); ++i) {
    KeepCall(archive, KeyOfGuard(edge, i), InputAt(edge, guards[i].position),
             guards[i].outcome.View());
  }
}

bool HasGuards(const Archive& archive, const Pair& edge) {
  return archive[Source::kProfile].ScoreAt(KeyOfGuard(edge, 0)) != kVacant;
}

std::vector<Value> InputAt(const Pair& edge, Value position) {
  std::vector<Value> input(edge.input(0).begin(), edge.input(0).end());
  input[*edge.Moving()] = position;
  return input;
}

Guards::Guards(const Archive& archive) {
  archive[Source::kProfile].ForEach(
      [&](const Record& record) { calls_.emplace(record.key, record.pair); });
}

std::vector<ProfilePoint> Guards::Of(const Pair& edge) const {
  std::vector<ProfilePoint> guards;
  while (calls_.contains(KeyOfGuard(edge, guards.size()))) {
    const OwnedPair& call = calls_.at(KeyOfGuard(edge, guards.size()));
    guards.push_back({call.values[*edge.Moving()], call.outcomes[0]});
  }
  return guards;
}

}  // namespace setbve

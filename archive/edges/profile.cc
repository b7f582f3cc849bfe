#include "archive/edges/profile.h"

#include <cmath>

#include "suts/base/hash.h"
#include "suts/values/notation.h"

namespace setbve::inline edges {
namespace {

constexpr double kDaysPerSeason = 90;

Key KeyOfGuard(const Pair& edge, size_t rank) { return HashOf(HashInput(edge.values), rank) | 1; }

Key KeyOfFault(const Outcome& outcome) { return HashText(outcome.Class()) | 1; }

// A record holds a pair, so the call stands on both sides.
void KeepCall(Archive& archive, Key key, Input input, const Outcome& outcome) {
  std::vector<Value> twice(input.begin(), input.end());
  twice.insert(twice.end(), input.begin(), input.end());
  archive[Source::kProfile].Offer({key, 0, {twice, {outcome, outcome}}}, Need::kAdjacentPair);
}

}  // namespace

std::optional<ProfileLine> ProfileLine::Through(const Signature& signature, const Pair& edge) {
  const std::optional<size_t> moving = edge.Moving();
  if (!moving) return std::nullopt;
  for (const auto find : {&Axis::Between, &Axis::LengthBetween}) {
    const std::optional<Axis> axis =
        find(signature[*moving], edge.input(0)[*moving], edge.input(1)[*moving]);
    if (!axis || axis->range().type == Type::kChoice) continue;
    ProfileLine line({*moving, *axis}, edge.input(0));
    if (line.low() < line.range().high && line.PositionOf(edge.input(0)) &&
        line.PositionOf(edge.input(1)) == line.low() + 1) {
      return line;
    }
  }
  return std::nullopt;
}

double ProfileLine::SizeAt(Value position) const {
  // A calendar has no zero that matters.
  if (range().type == Type::kDate) return kDaysPerSeason;
  if (range().type == Type::kDatetime) return kSecondsPerDay;
  return std::abs(ToNumber(range().type, position));
}

std::optional<Value> ProfileLine::PositionOf(Input input) const {
  for (size_t i = 0; i < input.size(); ++i) {
    if (i != moving() && input[i] != input_[i]) return std::nullopt;
  }
  return PositionOf(input[moving()]);
}

std::optional<Value> ProfileLine::PositionOf(Value value) const {
  const Value position = track_.axis.Read(value);
  return track_.axis.With(input_[moving()], position) == value ? std::optional(position)
                                                               : std::nullopt;
}

void KeepForProfiles(Archive& archive, Input input, const Outcome& outcome) {
  KeepCall(archive, HashInput(input) | 1, input, outcome);
}

void KeepFault(Archive& archive, Input input, const Outcome& outcome) {
  KeepCall(archive, KeyOfFault(outcome), input, outcome);
}

std::vector<OwnedPair> KeptFaults(const Archive& archive) {
  std::vector<OwnedPair> faults;
  archive[Source::kProfile].ForEach([&](const Record& record) {
    const Outcome& outcome = record.pair.outcomes[0];
    if (outcome.sort == Sort::kFault && record.key == KeyOfFault(outcome)) {
      faults.emplace_back(record.pair);
    }
  });
  return faults;
}

std::vector<ProfilePoint> ProfileAlong(const Archive& archive, const ProfileLine& line) {
  std::vector<ProfilePoint> points;
  for (const Source source : {Source::kProfile, Source::kKind}) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        if (const std::optional<Value> position = line.PositionOf(record.pair.input(side))) {
          points.push_back({*position, OwnedOutcome(record.pair.outcomes[side])});
        }
      }
    });
  }
  std::ranges::stable_sort(points, {}, &ProfilePoint::position);
  points.erase(std::ranges::unique(points, {}, &ProfilePoint::position).begin(), points.end());
  return points;
}

void KeepGuards(Archive& archive, const Pair& edge, const ProfileLine& line,
                std::span<const ProfilePoint> guards) {
  for (size_t i = 0; i < guards.size(); ++i) {
    KeepCall(archive, KeyOfGuard(edge, i), line.InputAt(guards[i].position),
             guards[i].outcome.View());
  }
}

bool HasGuards(const Archive& archive, const Pair& edge) {
  return archive[Source::kProfile].ScoreAt(KeyOfGuard(edge, 0)) != kVacant;
}

Guards::Guards(const Archive& archive) {
  archive[Source::kProfile].ForEach(
      [&](const Record& record) { calls_.emplace(record.key, record.pair); });
}

std::vector<ProfilePoint> Guards::Of(const Signature& signature, const Pair& edge) const {
  const std::optional<ProfileLine> line = ProfileLine::Through(signature, edge);
  std::vector<ProfilePoint> guards;
  for (size_t rank = 0; line && calls_.contains(KeyOfGuard(edge, rank)); ++rank) {
    const OwnedPair& call = calls_.at(KeyOfGuard(edge, rank));
    if (const std::optional<Value> position = line->PositionOf(call.View().input(0))) {
      guards.push_back({*position, call.outcomes[0]});
    }
  }
  return guards;
}

}  // namespace setbve::inline edges

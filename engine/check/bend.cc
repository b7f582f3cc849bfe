#include "engine/check/bend.h"

#include <cmath>

#include "archive/edges/effect.h"
#include "archive/edges/shape.h"
#include "suts/values/line.h"

namespace setbve::inline check {
namespace {

// NaN unless the outcome has a number.
double HeightOf(const OwnedOutcome& outcome) {
  const Numbers numbers = NumbersIn(outcome.text);
  return outcome.View().IsError() || numbers.count == 0 ? NAN : numbers.Combined();
}

// The coarsest power of ten, up to 1, that the recorded heights have all been rounded to.
double UnitOf(const GuardedEdge& boundary) {
  double unit = 1;
  double size = 0;
  std::vector<OwnedOutcome> outcomes(boundary.edge.outcomes.begin(), boundary.edge.outcomes.end());
  for (const ProfilePoint& guard : boundary.guards) outcomes.push_back(guard.outcome);
  for (const OwnedOutcome& outcome : outcomes) {
    const double height = std::abs(HeightOf(outcome));
    size = std::fmax(size, height);
    while (unit > 1e-12 * size && std::abs(std::remainder(height, unit)) > 1e-13 * height) {
      unit /= 10;
    }
  }
  return std::max(unit, 1e-12 * size);
}

// The line from the old edge through a guard, and how far that guard has risen since.
struct Arm {
  double At(double run) const { return height + rise + slope * (run - reach); }

  double reach;  // From the edge, with a sign.
  double height;
  double slope;
  double rise;
};

// `low` moved by `move`. A float is rounded to the digits that are sure, given an error of `blur`.
Value Moved(const Argument& argument, Value low, double move, double blur) {
  Value place = Shift(argument, low, move);
  if (IsFloat(argument.type)) {
    const double digit = std::pow(10.0, std::floor(std::log10(blur)));
    const double digits = std::round(ToFloat(argument.type, place) / digit);
    place = FromFloat(argument.type, digit < 1 ? digits / std::round(1 / digit) : digits * digit);
  }
  return std::clamp(place, argument.low, argument.high - 1);
}

}  // namespace

std::optional<BendPlace> FindBend(const ProfileLine& line, const GuardedEdge& was,
                                  absl::FunctionRef<OwnedOutcome(Value)> today) {
  const Pair edge = was.edge.View();
  if (!NeedsSurroundings(edge)) return std::nullopt;
  const Argument& argument = line.range();
  const Value low = line.low();
  const double unit = UnitOf(was);
  std::array<std::vector<Arm>, 2> arms;
  for (const ProfilePoint& guard : was.guards) {
    if (!argument.Holds(guard.position)) continue;
    const auto side = static_cast<size_t>(guard.position > low);
    const double height = HeightOf(guard.outcome);
    const double slope = (height - HeightOf(was.edge.outcomes[side])) /
                         Span(argument.type, low + static_cast<Value>(side), guard.position);
    const double rise = HeightOf(today(guard.position)) - height;
    if (std::isfinite(slope + rise)) {
      arms[side].push_back({Span(argument.type, low, guard.position), height, slope, rise});
    }
  }
  const auto lies_on = [&](const Arm& arm, double run) {
    const Value at = Shift(argument, low, run);
    return std::abs(HeightOf(today(at)) - arm.At(Span(argument.type, low, at))) <= 2 * unit;
  };
  // The longest arms give the truest slopes, unless they reach past another boundary.
  for (std::vector<Arm>& side : arms) {
    std::ranges::sort(side, std::greater(), [](const Arm& arm) { return std::abs(arm.reach); });
  }
  const double step = Span(argument.type, low, low + 1);
  const double jump = HeightOf(was.edge.outcomes[1]) - HeightOf(was.edge.outcomes[0]);
  for (const Arm& below : arms[0]) {
    for (const Arm& above : arms[1]) {
      const double turn = below.slope - above.slope;
      const double blur = unit / std::abs(turn);
      const double move = (above.rise - below.rise) / turn;
      const bool bends =
          std::abs(jump) <= unit + step * std::max(std::abs(below.slope), std::abs(above.slope)) &&
          move - 4 * blur > below.reach && move + 4 * blur < above.reach;
      const auto is_straight = [&](const Arm& arm) {
        return std::ranges::all_of(std::array{0.02, 0.3, 0.6}, [&](double share) {
          return lies_on(arm, move + std::copysign(step, arm.reach) + share * (arm.reach - move));
        });
      };
      if (!bends || !is_straight(below) || !is_straight(above)) continue;
      if (std::abs(move) < std::max(1.5 * blur, step / 2)) return BendPlace{low};
      return BendPlace{Moved(argument, low, move, blur), blur <= step};
    }
  }
  return std::nullopt;
}

}  // namespace setbve::inline check

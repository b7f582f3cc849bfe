#include "archive/edges/effect.h"

#include "archive/edges/rounding.h"
#include "archive/edges/shape.h"

namespace setbve::inline edges {
namespace {

// One number of the result, at the edge, near it and far from it, on one side.
struct Flank {
  double Width(size_t point) const { return std::abs(at[point] - at[0]); }
  double Slope(size_t point) const {
    return Width(point) == 0 ? NAN : (height[point] - height[0]) / (at[point] - at[0]);
  }
  double Size() const { return std::max(std::abs(height[0]), std::abs(height[1])); }
  bool IsStraight(double unit) const {
    return std::abs(Slope(1) - Slope(2)) <= 2 * unit / Width(1);
  }
  // Whether it climbs by fractions of `unit` in each `run`, which rounding must make uneven.
  bool IsUneven(double run, double unit) const {
    const double units = Slope(2) * run / unit;
    return std::abs(units - std::round(units)) > 1e-9 * std::abs(units);
  }

  std::array<double, 3> at{};
  std::array<double, 3> height{};
};

// The step that the heights have been rounded to, as far as so few can tell: a power of ten up
// to 1.
double RoundingStep(const std::array<Flank, 2>& flanks) {
  const auto fits = [&](double step) {
    return std::ranges::all_of(flanks, [&](const Flank& flank) {
      return std::ranges::all_of(flank.height, [&](double height) {
        return std::abs(std::remainder(height, step)) <= 1e-13 * std::abs(height);
      });
    });
  };
  for (const double step : {1.0, 1e-1, 1e-2, 1e-3, 1e-4}) {
    if (fits(step)) return step;
  }
  return 0;
}

bool Jumps(const std::array<Flank, 2>& flanks, double unit) {
  const auto& [below, above] = flanks;
  double least = NAN;  // fmin and fmax pass over a side that has no room.
  double most = NAN;
  for (const double slope : {below.Slope(1), below.Slope(2), above.Slope(1), above.Slope(2)}) {
    least = std::fmin(least, slope);
    most = std::fmax(most, slope);
  }
  const double run = above.at[0] - below.at[0];
  const double rise = above.height[0] - below.height[0];
  const double expected = std::isnan(least) ? 0 : std::clamp(rise, least * run, most * run);
  const bool is_uneven = below.IsUneven(run, unit) || above.IsUneven(run, unit);
  return std::abs(rise - expected) > (is_uneven ? 1.001 : 0.999) * unit;
}

Effect EffectOn(const std::array<Flank, 2>& flanks) {
  const auto& [below, above] = flanks;
  const double step = RoundingStep(flanks);
  // Numbers that show no rounding may have a float's own, after a few operations.
  const double precision = step > 0 ? 1e-12 : 1e-6;
  const double unit = std::max(step, precision * std::max(below.Size(), above.Size()));
  Effect effect;
  for (const size_t side : {0, 1}) {
    const Flank& flank = flanks[side];
    if (!flank.IsStraight(unit)) continue;
    // Two points that agree exactly on a slope are better evidence than a rounder slope.
    const double doubt = std::min(unit / flank.Width(2), std::abs(flank.Slope(1) - flank.Slope(2)));
    effect.slopes[side] = Roundest(flank.Slope(2), doubt + precision * std::abs(flank.Slope(2)));
  }
  const bool straight = !std::isnan(effect.slopes[0] + effect.slopes[1]);
  const size_t point = straight ? 2 : 1;
  const double curving = straight ? 0
                                  : std::abs(below.Slope(1) - below.Slope(2)) +
                                        std::abs(above.Slope(1) - above.Slope(2));
  const double at_edge = precision * std::max(std::abs(below.height[0]), std::abs(above.height[0]));
  // Beside a height of zero, the error is that of the heights further off.
  if (Jumps(flanks, std::max({step, at_edge, 1e-6 * unit}))) {
    effect.form = Effect::Form::kJump;
  } else if (std::abs(below.Slope(point) - above.Slope(point)) >
             curving / 4 + unit / below.Width(point) + unit / above.Width(point)) {
    effect.form = Effect::Form::kBend;
  }
  return effect;
}

// A sign or an exponent belongs to its number, which may pass through zero at a mere bend.
bool AreWordedAlike(const Outcome& first, const Outcome& second) {
  constexpr Omit kNumbers = {.numbers = true, .signs = true};
  return first.sort == second.sort && Reduce(first.text, kNumbers) == Reduce(second.text, kNumbers);
}

// A point further off that is worded otherwise is of no use, and the nearer one stands in for it.
Flank FlankOf(const Track& track, std::array<const Pair*, 3> pairs, size_t side, size_t number) {
  Flank flank;
  for (size_t point = 0; point < pairs.size(); ++point) {
    flank.at[point] = ToNumber(track.range().type, track.Read(pairs[point]->input(side)));
    flank.height[point] = NumbersIn(pairs[point]->outcomes[side].text).values[number];
    if (point > 0 && (!AreWordedAlike(pairs[point]->outcomes[side], pairs[0]->outcomes[side]) ||
                      !std::isfinite(flank.at[point]))) {
      flank.at[point] = flank.at[point - 1];
      flank.height[point] = flank.height[point - 1];
    }
  }
  if (flank.Width(1) == 0) {
    flank.at[1] = flank.at[2];
    flank.height[1] = flank.height[2];
  }
  return flank;
}

}  // namespace

bool NeedsSurroundings(const Pair& edge) {
  return edge.validity() == Validity::kValidValid && NumbersIn(edge.outcomes[0].text).count > 0 &&
         AreWordedAlike(edge.outcomes[0], edge.outcomes[1]);
}

Effect EffectAt(const Track& track, const Pair& edge, const Pair& near, const Pair& far) {
  if (!AreWordedAlike(edge.outcomes[0], edge.outcomes[1])) return {Effect::Form::kChange};
  if (!NeedsSurroundings(edge)) return {};
  Effect strongest;
  for (size_t number = 0; number < NumbersIn(edge.outcomes[0].text).count; ++number) {
    const auto flank = [&](size_t side) {
      return FlankOf(track, {&edge, &near, &far}, side, number);
    };
    const std::array flanks = {flank(0), flank(1)};
    if (const Effect effect = EffectOn(flanks); number == 0 || effect.form > strongest.form) {
      strongest = effect;
    }
  }
  return strongest;
}

}  // namespace setbve::inline edges

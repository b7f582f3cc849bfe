#include "archive/kinds/effect.h"

#include "archive/kinds/shape.h"

namespace setbve {
namespace {

// One number of the result, at the edge, near it and far from it, on one side.
struct Flank {
  double Width(size_t point) const { return std::abs(at[point] - at[0]); }
  double Slope(size_t point) const {
    return Width(point) == 0 ? NAN : (height[point] - height[0]) / (at[point] - at[0]);
  }
  bool IsStraight(double unit) const {
    return std::abs(Slope(1) - Slope(2)) <= 2 * unit / Width(1);
  }

  std::array<double, 3> at{};
  std::array<double, 3> height{};
};

// The coarsest power of ten, up to 1, that the heights have all been rounded to.
double RoundingUnit(const std::array<Flank, 2>& flanks) {
  double size = 0;
  for (const Flank& flank : flanks) size = std::max(size, std::abs(flank.height[0]));
  const auto fits = [&](double unit) {
    return std::ranges::all_of(flanks, [&](const Flank& flank) {
      return std::ranges::all_of(flank.height, [&](double height) {
        return std::abs(std::remainder(height, unit)) <= 1e-13 * std::abs(height);
      });
    });
  };
  for (const double unit : {1.0, 1e-1, 1e-2, 1e-3, 1e-4}) {
    if (fits(unit)) return std::max(unit, 1e-12 * size);
  }
  return 1e-6 * size + 1e-300;  // A float's own rounding, with room for a few operations.
}

Effect EffectOn(const std::array<Flank, 2>& flanks) {
  const auto& [below, above] = flanks;
  const double unit = RoundingUnit(flanks);
  Effect effect;
  double least = NAN;  // fmin and fmax pass over a side that has no room.
  double most = NAN;
  for (const size_t side : {0, 1}) {
    if (flanks[side].IsStraight(unit)) effect.slopes[side] = flanks[side].Slope(2);
    for (const size_t point : {1, 2}) {
      least = std::fmin(least, flanks[side].Slope(point));
      most = std::fmax(most, flanks[side].Slope(point));
    }
  }
  const double run = above.at[0] - below.at[0];
  const double rise = above.height[0] - below.height[0];
  const double expected = std::isnan(least) ? 0 : std::clamp(rise, least * run, most * run);
  const bool straight = !std::isnan(effect.slopes[0] + effect.slopes[1]);
  const size_t point = straight ? 2 : 1;
  const double curving = straight ? 0
                                  : std::abs(below.Slope(1) - below.Slope(2)) +
                                        std::abs(above.Slope(1) - above.Slope(2));
  if (std::abs(rise - expected) >= 0.999 * unit) {
    effect.form = Effect::Form::kJump;
  } else if (std::abs(below.Slope(point) - above.Slope(point)) >
             curving / 4 + unit / below.Width(point) + unit / above.Width(point)) {
    effect.form = Effect::Form::kBend;
  }
  return effect;
}

}  // namespace

bool NeedsSurroundings(const Pair& edge) {
  return edge.validity() == Validity::kValidValid && NumbersIn(edge.outcomes[0].text).count > 0 &&
         ShapeOf(edge.outcomes[0]).coarse == ShapeOf(edge.outcomes[1]).coarse;
}

Effect EffectAt(const Signature& signature, size_t moving, const Pair& edge, const Pair& near,
                const Pair& far) {
  const uint64_t shape = ShapeOf(edge.outcomes[0]).coarse;
  if (shape != ShapeOf(edge.outcomes[1]).coarse) return {Effect::Form::kChange};
  if (!NeedsSurroundings(edge)) return {};
  Effect strongest;
  for (size_t number = 0; number < NumbersIn(edge.outcomes[0].text).count; ++number) {
    std::array<Flank, 2> flanks;
    for (const size_t side : {0, 1}) {
      const Pair* pair = &edge;
      for (size_t point = 0; const Pair* next : {&edge, &near, &far}) {
        const Outcome& outcome = next->outcomes[side];
        // A change of sign is no boundary of its own here.
        const auto wording = [](const Outcome& each) {
          return Reduce(each.text, {.numbers = true, .signs = true});
        };
        if (wording(outcome) == wording(edge.outcomes[side])) pair = next;
        flanks[side].at[point] = ToNumber(signature[moving].type, pair->input(side)[moving]);
        flanks[side].height[point++] = NumbersIn(pair->outcomes[side].text).values[number];
      }
    }
    if (const Effect effect = EffectOn(flanks); number == 0 || effect.form > strongest.form) {
      strongest = effect;
    }
  }
  return strongest;
}

}  // namespace setbve

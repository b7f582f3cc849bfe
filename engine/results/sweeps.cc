#include "engine/results/sweeps.h"

#include <cmath>

#include "archive/kinds/profile.h"
#include "suts/values/line.h"

namespace setbve {
namespace {

constexpr size_t kMostSweeps = 8;
constexpr int kPointsPerSweep = 240;
// An overflow far out would squeeze the ordinary values into one pixel.
constexpr double kFarOut = 1e9;

double PlaceOf(const Kind& kind, const Signature& signature) {
  return ToNumber(signature[*kind.argument].type, kind.pair.values[*kind.argument]);
}

// Thresholds, which shape the function, and then suspects; or else the first of the rest.
std::vector<const Kind*> WorthDrawing(std::span<const Kind> kinds, const Signature& signature) {
  std::vector<const Kind*> chosen;
  for (const Role role : {Role::kThreshold, Role::kSuspect, Role::kOther}) {
    if (role == Role::kOther && !chosen.empty()) break;
    for (const Kind& kind : kinds) {
      if (kind.role != role || !kind.argument || (role == Role::kOther && chosen.size() == 3))
        continue;
      // A bool has nothing to draw, and no scale reaches infinity.
      if (signature[*kind.argument].type != Type::kBool &&
          std::abs(PlaceOf(kind, signature)) < 1e300) {
        chosen.push_back(&kind);
      }
    }
  }
  return chosen;
}

}  // namespace

std::vector<Value> Sweep::Positions(const Signature& signature) const {
  const Argument& argument = signature[moving];
  const double width = Span(argument.type, stops.front(), stops.back());
  const auto margin = [&](Value end) {
    const double size = std::abs(ToNumber(argument.type, end));
    const double room = std::max(size / 3, width / 24);
    return IsFloat(argument.type) && room > 1e-30 ? room : std::max(room, 8.0);
  };
  std::vector<Value> knots = {Shift(argument, stops.front(), -margin(stops.front()))};
  knots.insert(knots.end(), stops.begin(), stops.end());
  knots.push_back(Shift(argument, stops.back(), margin(stops.back())));

  std::vector<Value> positions = knots;
  for (const Value stop : stops) positions.push_back(stop + 1);
  // Half of them even on a linear scale, and half on a logarithmic one.
  const double from = ToNumber(argument.type, knots.front());
  const double to = ToNumber(argument.type, knots.back());
  for (int i = 1; i < kPointsPerSweep / 2; ++i) {
    const double share = 2.0 * i / kPointsPerSweep;
    for (const double number : {std::lerp(from, to, share),
                                std::sinh(std::lerp(std::asinh(from), std::asinh(to), share))}) {
      positions.push_back(
          std::clamp(Shift(argument, knots.front(), number - from), knots.front(), knots.back()));
    }
  }
  std::ranges::sort(positions);
  positions.erase(std::ranges::unique(positions).begin(), positions.end());
  return positions;
}

std::vector<Sweep> SweepsOf(std::span<const Kind> kinds, const Signature& signature) {
  const std::vector<const Kind*> chosen = WorthDrawing(kinds, signature);
  std::vector<Sweep> sweeps;
  for (const Kind* kind : chosen) {
    Sweep sweep = {InputAt(kind->pair.View(), 0), *kind->argument};
    const bool is_far = std::abs(PlaceOf(*kind, signature)) >= kFarOut;
    for (const Kind* other : chosen) {
      if (other->argument == kind->argument &&
          (std::abs(PlaceOf(*other, signature)) >= kFarOut) == is_far) {
        sweep.stops.push_back(other->pair.values[sweep.moving]);
      }
    }
    std::ranges::sort(sweep.stops);
    if (sweeps.size() < kMostSweeps && std::ranges::count(sweeps, sweep) == 0) {
      sweeps.push_back(std::move(sweep));
    }
  }
  return sweeps;
}

}  // namespace setbve

#include "archive/kinds/edge.h"

#include <cmath>

#include "suts/values/line.h"

namespace setbve {
namespace {

bool Wraps(const Numbers& before, const Numbers& after) {
  for (size_t i = 0; i < std::min(before.count, after.count); ++i) {
    const double ratio = -before.values[i] / after.values[i];
    if (std::abs(before.values[i]) > 100 && ratio > 0.5 && ratio < 2) return true;
  }
  return false;
}

bool CarriesLate(const Numbers& before, const Numbers& after) {
  if (before.count == 1 && (before.values[0] < 0) != (after.values[0] < 0)) return false;
  for (size_t i = 0; i < before.count && after.count > 0; ++i) {
    const double count = std::abs(before.values[i]);
    const bool starts_over = i >= after.count || std::abs(after.values[i]) <= 1;
    if (starts_over && count >= 10 && count <= 1e6 && std::fmod(count, 2) == 0) return true;
  }
  return false;
}

}  // namespace

std::optional<Edge> Edge::Of(const Pair& pair, bool is_break) {
  const std::optional<size_t> argument = pair.AdjacentIn();
  if (!argument || !pair.IsAnswered()) return std::nullopt;
  if (pair.outcomes[0] == pair.outcomes[1] && !is_break) return std::nullopt;
  Edge edge = {.pair = pair,
               .swapped = pair.input(0)[*argument] > pair.input(1)[*argument] ? 1U : 0U,
               .argument = *argument};
  edge.shapes = {ShapeOf(edge.outcome(0)), ShapeOf(edge.outcome(1))};
  if (edge.shapes[0].coarse != edge.shapes[1].coarse) {
    edge.change = Change::kCoarse;
  } else if (is_break) {
    edge.change = Change::kBreak;
  } else if (edge.shapes[0].fine != edge.shapes[1].fine) {
    edge.change = Change::kFine;
  }
  return edge;
}

uint64_t Edge::NumericChange() const {
  const Numbers below = NumbersIn(outcome(0).text);
  const Numbers above = NumbersIn(outcome(1).text);
  uint64_t hash = 0;
  for (size_t i = 0; i < below.count; ++i) {
    const double step = above.values[i] - below.values[i];
    const double scale = step == 0 ? 0 : std::clamp(std::floor(std::logb(step) / 2), -4.0, 16.0);
    hash = HashOf(hash, step<0, step> 0, static_cast<int>(scale));
  }
  return hash;
}

Symptom Edge::symptom() const {
  if (pair.validity() != Validity::kValidValid || change == Change::kDigits) return Symptom::kNone;
  const Numbers before = NumbersIn(outcome(inner()).text);
  const Numbers after = NumbersIn(outcome(1 - inner()).text);
  if (Wraps(before, after)) return Symptom::kWrap;
  return CarriesLate(before, after) ? Symptom::kLateCarry : Symptom::kNone;
}

double Edge::Complexity(const Signature& signature) const {
  double total = 0;
  for (size_t i = 0; i < signature.size(); ++i) {
    const Argument& range = signature[i];
    double least = setbve::Complexity(range.type, input(1)[i]);
    // A value beside a simple one is simple, and so is a float that rounding has put near one.
    for (Steps steps = 1; i == argument && steps <= (IsFloat(range.type) ? 2 : 1); ++steps) {
      least = std::min({least, setbve::Complexity(range.type, range.Step(position(), steps, true)),
                        setbve::Complexity(range.type, range.Step(position(), steps - 1, false))});
    }
    total += least;
  }
  return total;
}

}  // namespace setbve

#include "archive/kinds/edge.h"

#include <cmath>

#include "suts/values/line.h"

namespace setbve {
namespace {

bool WrapsAround(double before, double after) {
  const double high = std::max(before, after);
  const double low = std::min(before, after);
  if (high > 0x1p24 && std::abs(high + low) < 0.1 * high) return true;
  return std::ranges::any_of(std::array{0x1p8, 0x1p16, 0x1p32, 0x1p64}, [&](double range) {
    const bool fits = low < 0 ? low >= -range / 2 && high <= range / 2 : high <= range;
    // Sound results fall from 250 to 0 too, so a narrow type must wrap exactly.
    return fits && high - low >= (range < 0x1p32 ? range - 1 : 0.9 * range);
  });
}

}  // namespace

std::optional<Edge> Edge::Of(const Signature& signature, const Pair& pair, bool is_break) {
  const std::optional<size_t> argument = pair.AdjacentIn(signature);
  if (!argument || !pair.IsAnswered()) return std::nullopt;
  if (pair.outcomes[0] == pair.outcomes[1] && !is_break) return std::nullopt;
  Edge edge = {
      .pair = pair,
      .swapped = IsLower(signature[*argument], pair.input(0)[*argument], pair.input(1)[*argument])
                     ? 0U
                     : 1U,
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

bool Edge::Wraps() const {
  if (pair.validity() != Validity::kValidValid || change == Change::kDigits) return false;
  const Numbers below = NumbersIn(outcome(0).text);
  const Numbers above = NumbersIn(outcome(1).text);
  for (size_t i = 0; i < below.count && below.count == above.count; ++i) {
    if (WrapsAround(below.values[i], above.values[i])) return true;
  }
  return false;
}

int Edge::LateCarry() const {
  const Outcome& inside = outcome(inner());
  if (pair.validity() != Validity::kValidValid || inside.sort == Sort::kNumber) return 0;
  const Numbers before = NumbersIn(inside.text);
  const Numbers after = NumbersIn(outcome(1 - inner()).text);
  size_t last = before.count;
  while (last > 0 && before.values[last - 1] == 0) --last;
  if (last-- == 0 || after.count == 0) return 0;
  const double count = std::abs(before.values[last]);
  const bool is_full = count == 24 || count == 60 || count == 1000 || count == 1024 ||
                       (count == 12 && inside.text.ends_with("12 months"));
  const bool starts_over = last >= after.count || std::abs(after.values[last]) <= 1;
  // A fee that drops from 60 to 0 carries nothing.
  const bool carries = after.Combined() != 0 && (change == Change::kCoarse || last > 0);
  return is_full && starts_over && carries ? static_cast<int>(count) : 0;
}

double Edge::Complexity(const Signature& signature) const {
  double total = 0;
  for (size_t i = 0; i < signature.size(); ++i) {
    const Argument& range = signature[i];
    double least = setbve::Complexity(range, input(1)[i]);
    if (IsStructured(range.type)) {  // Both sides count, so that what is put in is simple too.
      total += (least + setbve::Complexity(range, input(0)[i])) / 2;
      continue;
    }
    // A value beside a simple one is simple, and so is a float that rounding has put near one.
    for (Steps steps = 1; i == argument && steps <= (IsFloat(range.type) ? 2 : 1); ++steps) {
      least = std::min({least, setbve::Complexity(range, range.Step(position(), steps, true)),
                        setbve::Complexity(range, range.Step(position(), steps - 1, false))});
    }
    total += least;
  }
  return total;
}

}  // namespace setbve

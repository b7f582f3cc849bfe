#include "archive/edges/edge.h"

#include <cassert>
#include <cmath>

#include "archive/edges/form.h"
#include "archive/edges/oddity.h"
#include "archive/edges/wording.h"
#include "suts/values/line.h"

namespace setbve::inline edges {
namespace {

bool WrapsAround(double low, double high) {
  if (high > 0x1p24 && std::abs(high + low) < 0.1 * high) return true;
  return std::ranges::any_of(std::array{0x1p8, 0x1p16, 0x1p32, 0x1p64}, [&](double range) {
    const bool fits = low < 0 ? low >= -range / 2 && high <= range / 2 : high <= range;
    // Sound results fall from 250 to 0 too, so a narrow type must wrap exactly.
    return fits && high - low >= (range < 0x1p32 ? range - 1 : 0.9 * range);
  });
}

// A part of a type, numbered so that each comes before its own parts.
struct Whereabout {
  bool Find(const Argument& whole, const Argument* part, bool within_sequence) {
    ++index;
    if (&whole == part) is_fixed = !within_sequence;
    return &whole == part || std::ranges::any_of(whole.parts, [&](const Argument& each) {
      return Find(each, part, within_sequence || IsSequenceType(whole.type));
    });
  }

  size_t index = 0;
  bool is_fixed = false;
};

// Such a step may meet a limit on the length rather than on the number, or go from .99 to .100.
bool GainsADigit(const Edge& edge) {
  return edge.motion == Motion::kItemStep && edge.range->type == Type::kI128 &&
         DigitCount(edge.numbers[0]) != DigitCount(edge.numbers[1]);
}

}  // namespace

Edge Edge::Across(const Signature& signature, const Pair& pair, size_t argument) {
  const Argument& whole = signature[argument];
  Edge edge = {.pair = pair,
               .argument = argument,
               .range = &whole,
               .numbers = {pair.input(0)[argument], pair.input(1)[argument]},
               .line = argument};
  auto& [first, second] = edge.numbers;
  const std::optional<Axis> axis =
      IsStructured(whole.type) ? Axis::Between(whole, first, second) : std::nullopt;
  const std::array read = axis ? std::array{axis->Read(first), axis->Read(second)} : edge.numbers;
  edge.swapped = static_cast<size_t>(read[1] < read[0]);
  if (axis && (Gap(read[0], read[1]) == 1 || axis->range().type == Type::kChoice)) {
    Whereabout place;
    place.Find(whole, &axis->range(), false);
    edge.motion = place.is_fixed ? Motion::kStep : Motion::kItemStep;
    edge.range = &axis->range();
    edge.numbers = read;
    edge.line = HashOf(argument, edge.motion, place.index);
  } else if (IsStructured(whole.type)) {
    edge.motion = Motion::kEdit;
    edge.numbers = {HandleFacts(first).count, HandleFacts(second).count};
    // What is empty often has a fault of its own, which must not hide others of the same shapes.
    edge.line = HashOf(argument, edge.motion, first == 0 || second == 0);
  }
  if (edge.swapped == 1) std::swap(first, second);
  return edge;
}

std::optional<Edge> Edge::Of(const Signature& signature, const Pair& pair, bool is_break) {
  const std::optional<size_t> argument =
      MayBeOne(signature, pair, is_break) ? pair.AdjacentIn(signature) : std::nullopt;
  if (!argument) return std::nullopt;
  return Of(signature, pair, *argument,
            {ShapeOf(signature, pair.input(0), pair.outcomes[0]),
             ShapeOf(signature, pair.input(1), pair.outcomes[1])},
            is_break);
}

std::optional<Edge> Edge::Of(const Signature& signature, const Pair& pair, size_t argument,
                             const std::array<Shape, 2>& shapes, bool is_break) {
  assert(MayBeOne(signature, pair, is_break) && pair.AdjacentIn(signature) == argument);
  // Equal outcomes are an edge too, where just one is odd for its input.
  if (pair.outcomes[0] == pair.outcomes[1] && !is_break && shapes[0].oddity == shapes[1].oddity) {
    return std::nullopt;
  }
  Edge edge = Across(signature, pair, argument);
  edge.shapes = {shapes[edge.swapped], shapes[1 - edge.swapped]};
  if (edge.shapes[0].coarse != edge.shapes[1].coarse) {
    edge.change = Change::kCoarse;
  } else if (is_break) {
    edge.change = Change::kBreak;
  } else if (edge.shapes[0].fine != edge.shapes[1].fine) {
    edge.change = Change::kFine;
  }
  return edge;
}

double Edge::Size() const {
  const bool is_amount = IsNumber(range->type) || range->type == Type::kDecimal;
  return is_amount ? std::abs(ToNumber(range->type, position())) : 0;
}

std::optional<size_t> Edge::Accepted() const {
  if (IsRefusal(outcome(0)) == IsRefusal(outcome(1))) return std::nullopt;
  return IsRefusal(outcome(0)) ? 1 : 0;
}

bool Edge::FailsAfterNines(const Signature& signature) const {
  if (motion == Motion::kStep || pair.validity() != Validity::kValidError) return false;
  const size_t failing = outcome(0).IsError() ? 0 : 1;
  return DiffersAfterNines(TextsIn(signature, input(1 - failing)),
                           TextsIn(signature, input(failing)));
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

double Edge::WrapsAt() const {
  if (pair.validity() != Validity::kValidValid || change == Change::kDigits ||
      motion == Motion::kEdit) {
    return 0;
  }
  const Numbers below = NumbersIn(outcome(0).text);
  const Numbers above = NumbersIn(outcome(1).text);
  for (size_t i = 0; i < below.count && below.count == above.count; ++i) {
    const auto [low, high] = std::minmax(below.values[i], above.values[i]);
    if (WrapsAround(low, high)) return high;
  }
  return 0;
}

int Edge::LateCarry() const {
  const Outcome& inside = outcome(inner());
  if (pair.validity() != Validity::kValidValid || inside.sort == Sort::kNumber ||
      GainsADigit(*this) || motion == Motion::kEdit) {
    return 0;
  }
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
    const Argument& whole = signature[i];
    const Value above = input(1)[i];
    double least = setbve::Complexity(whole, above);
    if (IsStructured(whole.type)) {
      // A step shows a limit exactly, so it goes before an edit to the same value.
      const auto [less, more] = std::minmax({least, setbve::Complexity(whole, input(0)[i])});
      const bool is_rough = i == argument && (motion == Motion::kEdit || GainsADigit(*this));
      total += more + (is_rough ? 1 + less / 16 : 0);
      continue;
    }
    // A value beside a simple one is simple, and so is a float that rounding has put near one.
    for (Steps steps = 1; i == argument && steps <= (IsFloat(whole.type) ? 2 : 1); ++steps) {
      least = std::min({least, setbve::Complexity(whole, whole.Step(above, steps, true)),
                        setbve::Complexity(whole, whole.Step(above, steps - 1, false))});
    }
    total += least;
  }
  return total;
}

}  // namespace setbve::inline edges

#include "engine/results/sweeps.h"

#include <cmath>

#include "engine/results/literals.h"
#include "suts/values/line.h"
#include "suts/values/notation.h"

namespace setbve::inline results {
namespace {

constexpr size_t kMostSweeps = 8;
constexpr int kPointsPerSweep = 240;
// An overflow far out would squeeze the ordinary values into one pixel.
constexpr double kFarOut = 1e9;

bool IsFarOut(const ProfileLine& line) {
  const Type type = line.range().type;
  if (type == Type::kDate || type == Type::kDatetime) {
    const Value day = type == Type::kDate ? line.low() : line.low() / kSecondsPerDay;
    return day < FirstOfMonth(1800, 1) || day > FirstOfMonth(2200, 1);
  }
  return line.SizeAt(line.low()) >= kFarOut;
}

// Thresholds, which shape the function, and then suspects; or else the first of the rest.
std::vector<ProfileLine> WorthDrawing(std::span<const Kind> kinds, const Signature& signature) {
  std::vector<ProfileLine> chosen;
  for (const Role role : {Role::kThreshold, Role::kSuspect, Role::kOther}) {
    if (role == Role::kOther && !chosen.empty()) break;
    for (const Kind& kind : kinds) {
      if (kind.role != role || (role == Role::kOther && chosen.size() == 3)) continue;
      std::optional<ProfileLine> line = ProfileLine::Through(signature, kind.pair.View());
      // A bool has nothing to draw, and no scale reaches infinity.
      if (line && line->range().type != Type::kBool && line->SizeAt(line->low()) < 1e300) {
        chosen.push_back(std::move(*line));
      }
    }
  }
  return chosen;
}

// Whether both move the same number of the same value, whatever the other arguments are.
bool MoveAlike(const ProfileLine& a, const ProfileLine& b) {
  return a.moving() == b.moving() && &a.range() == &b.range() &&
         a.PositionOf(b.InputAt(b.low())[b.moving()]) == b.low() &&
         a.PositionOf(b.InputAt(b.low() + 1)[b.moving()]) == b.low() + 1;
}

}  // namespace

std::vector<Value> Sweep::Positions() const {
  const Argument& argument = line.range();
  const double width = Span(argument.type, stops.front(), stops.back());
  const auto margin = [&](Value end) {
    const double size = line.SizeAt(end);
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
  std::erase_if(positions, [&](Value at) { return line.PositionOf(line.InputAt(at)) != at; });
  return positions;
}

std::string NameOfLine(const Signature& signature, const ProfileLine& line) {
  const size_t moving = line.moving();
  const EditPlace place(signature[moving], line.InputAt(line.low())[moving],
                        line.InputAt(line.low() + 1)[moving]);
  if (line.is_length()) return "the length of " + Printable(place.name);
  return (IsText(place.part->type) ? "the number in " : "") + Printable(place.name);
}

std::vector<Sweep> SweepsOf(std::span<const Kind> kinds, const Signature& signature) {
  const std::vector<ProfileLine> chosen = WorthDrawing(kinds, signature);
  std::vector<Sweep> sweeps;
  for (const ProfileLine& line : chosen) {
    if (sweeps.size() == kMostSweeps) break;
    Sweep sweep = {line};
    for (const ProfileLine& other : chosen) {
      if (IsFarOut(other) == IsFarOut(line) && MoveAlike(line, other)) {
        sweep.stops.push_back(other.low());
      }
    }
    std::ranges::sort(sweep.stops);
    const auto is_same = [&](const Sweep& earlier) {
      return earlier.stops == sweep.stops && MoveAlike(earlier.line, line) &&
             earlier.line.PositionOf(line.InputAt(line.low()));
    };
    if (std::ranges::none_of(sweeps, is_same)) {
      sweeps.push_back(std::move(sweep));
    }
  }
  return sweeps;
}

}  // namespace setbve::inline results

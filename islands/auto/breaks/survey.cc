#include "islands/auto/breaks/survey.h"

#include "archive/edges/keeping.h"
#include "archive/edges/wording.h"
#include "suts/values/line.h"
#include "suts/values/narrowing.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr Steps kNarrowest = 6;
constexpr Steps kCalmSteps = 6;
// A result that climbs this many steps of one size along a straight line is merely rounded.
constexpr double kStairs = 6;
// Where a smooth curve is straight to within its rounding, the lines on two sides of a point part
// by at most some 20 units of that rounding. A bend's must part by more.
constexpr double kLeastParting = 40;
// No rounded curve keeps exactly one slope for this many steps, and then exactly another.
constexpr double kLeastExactSteps = 12;
// How far beyond a window its sides are measured, in its widths.
constexpr double kSideWidths = 4096;

Rounding RoundingFor(const Argument& argument) {
  return Rounding(argument.type == Type::kF32 ? 2e-6 : 1e-11);
}

Effect EffectOf(Effect::Form form, const std::array<Fit, 2>& fits, const Rounding& rounding) {
  return {form, {fits[0].PlainSlope(rounding.noise()), fits[1].PlainSlope(rounding.noise())}};
}

// From each point to the next.
template <typename Points>
absl::InlinedVector<double, 12> Rises(const Points& points) {
  absl::InlinedVector<double, 12> rises;
  for (size_t i = 1; i < points.size(); ++i) {
    rises.push_back(points[i].height - points[i - 1].height);
  }
  return rises;
}

}  // namespace

Survey::Survey(const IslandContext& context, Questions& pairs, Input input, const Track& track,
               std::array<Value, 2>& ends)
    : context_(context),
      argument_(track.range()),
      pairs_(pairs),
      input_(input),
      track_(track),
      asked_(ends),
      values_(input.begin(), input.end()),
      rounding_(RoundingFor(argument_)) {
  values_.insert(values_.end(), input.begin(), input.end());
}

Questions::Question Survey::Ask(Value first, Value second) {
  asked_ = {first, second};
  for (const size_t side : {0, 1}) {
    values_[side * input_.size() + track_.position] =
        track_.axis.With(input_[track_.position], asked_[side]);
  }
  pins_ = Pins(values_);
  return {pairs_, values_};
}

uint64_t Survey::CoarseShape(std::span<const Outcome> outcomes, size_t side) const {
  return ShapeOf(context_.signature, Pair{values_}.input(side), outcomes[side]).coarse;
}

Survey::Ends Survey::Read(std::span<const Outcome> outcomes) {
  Ends ends = {{{asked_[0]}, {asked_[1]}}};
  for (const size_t side : {0, 1}) {
    if (outcomes[side].sort >= Sort::kError || CoarseShape(outcomes, side) != shape_) continue;
    ends[side].height = NumbersIn(outcomes[side].text).values[number_];
  }
  return ends;
}

// Each number has its own rounding, so a survey follows one: any that changes and is not just the
// argument echoed, if there is such a one.
bool Survey::ChooseNumber(std::span<const Outcome> outcomes) {
  if (outcomes[0].sort >= Sort::kError) return false;
  const Numbers first = NumbersIn(outcomes[0].text);
  if (first.count == 0) return false;
  shape_ = CoarseShape(outcomes, 0);
  if (first.count == 1) return true;
  const Numbers last = NumbersIn(outcomes[1].text);
  const double given = ToNumber(argument_.type, asked_[0]);
  for (size_t tries = 0; tries < 2 * first.count; ++tries) {
    number_ = context_.random.Below(first.count);
    if (first.values[number_] != last.values[number_] && first.values[number_] != given) break;
  }
  return true;
}

bool Survey::Accept(const Ends& ends) {
  if (std::isnan(ends[0].height + ends[1].height)) return false;
  for (const Point& point : ends) rounding_.See(point.height);
  return true;
}

double Survey::Run(const Point& from, const Point& to) const {
  return Span(argument_.type, from.position, to.position);
}

Task<bool> Survey::Search() {
  const Value low = asked_[0];
  const Value high = asked_[1];
  const std::span<const Outcome> outcomes = co_await Ask(low, high);
  if (!ChooseNumber(outcomes)) co_return false;
  const Ends outer = Read(outcomes);
  if (!Accept(outer)) co_return false;
  Points points(outer.begin(), outer.end());
  bool stands_out = true;
  while (stands_out && Gap(points.front().position, points.back().position) > kNarrowest) {
    const bool is_first = points.size() == 2;
    const Value middle = is_first ? Between(low, high) : points[1].position;
    const Ends inner =
        Read(co_await Ask(Between(points.front().position, middle),
                          is_first ? middle : Between(middle, points.back().position)));
    if (!Accept(inner)) co_return false;
    points.insert(points.begin() + 1, inner[0]);
    points.insert(points.end() - 1, inner[1]);
    stands_out = Narrow(points);
  }
  const Value first = points.front().position;
  const Value last = points.back().position;
  // What is still crooked at the narrowest is most likely a jump.
  const bool is_sharp = stands_out && (!suspect_ || (*suspect_)[0].position == first);
  if (is_sharp && co_await CompareSteps(first, last)) co_return true;
  if (suspect_ && co_await CompareSides(*suspect_)) co_return true;
  if (is_sharp || !stands_out) co_return false;
  co_return co_await CompareSteps(first, last);
}

Value Survey::Between(Value low, Value high) const {
  return Move(Midpoint(low, high), context_.random.UpTo(Gap(low, high) / 16), false);
}

bool Survey::Narrow(Points& points) {
  size_t furthest = 0;
  double best = 0;
  double most = 0;
  double least = INFINITY;
  for (size_t i = 1; i + 1 < points.size(); ++i) {
    const auto& [before, here, after] = std::tie(points[i - 1], points[i], points[i + 1]);
    const double along = Run(before, here) / Run(before, after);
    const double off = std::abs(std::lerp(before.height, after.height, along) - here.height);
    least = std::min(least, off);
    // A jump puts two points equally far off, and chance lets every jump have its turn.
    const double merit = off * (0.7 + 0.3 * context_.random.Unit());
    if (off > rounding_.noise() && merit > best) {
      std::tie(furthest, best, most) = std::tuple(i, merit, off);
    }
  }
  if (furthest == 0) return false;
  const double climb = std::abs(points.back().height - points.front().height);
  points = {points[furthest - 1], points[furthest], points[furthest + 1]};
  if (most > rounding_.unit()) {
    suspect_ = {points.front(), points.back()};
    return true;
  }
  // A single unit may be a break too, where the result has few values or is exact elsewhere.
  return climb < kStairs * rounding_.step() || least <= rounding_.noise();
}

Task<bool> Survey::Spread(Ends ends, double nearest, double furthest, Sides& sides) {
  for (const size_t side : {0, 1}) sides.Add(side, {Run(ends[0], ends[side]), ends[side].height});
  Ends last = ends;
  std::array open = {true, true};
  // The growth is uneven for the same reason as Between is.
  for (double distance = nearest; distance < furthest && (open[0] || open[1]);) {
    const Ends next = Read(co_await Ask(Shift(argument_, ends[0].position, -distance),
                                        Shift(argument_, ends[1].position, distance)));
    for (const size_t side : {0, 1}) {
      const double gain = std::abs(Run(last[side], next[side]));
      open[side] = open[side] && gain > 0 && std::isfinite(gain + next[side].height);
      if (!open[side]) continue;
      last[side] = next[side];
      sides.Add(side, {Run(ends[0], next[side]), next[side].height});
      open[side] = sides.stretches[side].IsStraight(sides.rounding.unit());
    }
    distance = std::max(distance * (1.4 + 0.8 * context_.random.Unit()), distance + nearest);
  }
  co_return true;
}

Task<bool> Survey::CompareSides(Ends ends) {
  const double width = Run(ends[0], ends[1]);
  Sides sides = {.rounding = rounding_};
  co_await Spread(ends, IsFloat(argument_.type) ? width / 8 : std::ceil(width / 8),
                  kSideWidths * width, sides);
  const double unit = sides.rounding.unit();
  const std::array fits = sides.Fits(unit);
  const double room = std::min(fits[0].width, fits[1].width);
  if (room < 2 * width) co_return false;
  const auto [least, most] =
      std::minmax({fits[1].At(0) - fits[0].At(0), fits[1].At(width) - fits[0].At(width)});
  if (least > unit || most < -unit) co_return co_await PlaceJump(ends, fits, sides.rounding);
  if (std::abs(fits[1].slope - fits[0].slope) * room < kLeastParting * unit) co_return false;
  co_return co_await PlaceBend(ends, fits, sides.rounding);
}

Task<bool> Survey::PlaceBend(Ends ends, std::array<Fit, 2> fits, Rounding rounding) {
  const Effect effect = EffectOf(Effect::Form::kBend, fits, rounding);
  const double turn = fits[1].slope - fits[0].slope;
  const double blur =
      (2 * std::max(fits[0].scatter, fits[1].scatter) + rounding.noise()) / std::abs(turn);
  const double origin = ToNumber(argument_.type, ends[0].position);
  const double meeting = (fits[0].height - fits[1].height) / turn;
  const double place = Roundest(origin + meeting, blur);
  Value below = 0;
  if (IsFloat(argument_.type)) {
    below = argument_.Clamp(FromFloat(argument_.type, place));
  } else {
    // Where the result turns flat, the last step that still changes it is the edge.
    const double offset = std::abs(origin) < 0x1p52 ? place - origin : meeting;
    const double steps = effect.slopes[1] == 0 ? std::ceil(offset) - 1 : std::floor(offset);
    below = steps == 0 ? ends[0].position : Shift(argument_, ends[0].position, steps);
  }
  const std::span<const Outcome> outcomes = co_await Ask(below, argument_.Step(below, 1, false));
  // A curve cuts the corner, and so do two bends.
  for (const Point& point : Read(outcomes)) {
    const double x = Run(ends[0], point);
    const double off = std::abs(point.height - fits[x < meeting ? 0 : 1].At(x));
    if (std::isnan(off) || off > rounding.unit()) co_return false;
  }
  Keep(outcomes, effect);
  co_return true;
}

// A point is on the side of the line that it is nearer to.
Task<bool> Survey::PlaceJump(Ends ends, std::array<Fit, 2> fits, Rounding rounding) {
  const Point origin = ends[0];
  auto narrowing = Narrowing::Between(ends[0].position, ends[1].position);
  while (!narrowing.IsDone()) {
    const Value middle = narrowing.Next();
    const Point point = Read(co_await Ask(middle, middle))[0];
    const double x = Run(origin, point);
    const std::array off = {std::abs(point.height - fits[0].At(x)),
                            std::abs(point.height - fits[1].At(x))};
    const size_t side = off[0] < off[1] ? 0 : 1;
    if (std::isnan(point.height) || off[side] > rounding.unit()) co_return false;
    ends[side] = point;
    narrowing.Tell(middle, side == 0);
  }
  for (const Fit& fit : fits) {
    const double excess = ends[1].height - ends[0].height - fit.slope * Run(ends[0], ends[1]);
    if (std::abs(excess) <= 1.1 * rounding.unit()) co_return false;
  }
  const std::span<const Outcome> outcomes = co_await Ask(ends[0].position, ends[1].position);
  Keep(outcomes, EffectOf(Effect::Form::kJump, fits, rounding));
  co_return true;
}

// A step may be a break if it differs from the step before it, while the steps on either side of
// it each go on evenly.
Task<bool> Survey::CompareSteps(Value low, Value high) {
  const Value first = argument_.Step(low, 2, true);
  const Steps span = Gap(first, argument_.Step(high, 2, false));
  Points points;
  for (Steps i = 0; i < span; i += 2) {
    const Ends two = Read(co_await Ask(Move(first, i, false), Move(first, i + 1, false)));
    points.insert(points.end(), two.begin(), two.end());
  }
  if (span % 2 == 0) {
    const Value last = Move(first, span, false);
    points.push_back(Read(co_await Ask(last, last))[0]);
  }
  const auto rises = Rises(points);
  for (size_t i = 2; i + 3 < points.size(); ++i) {
    const double unrest =
        std::abs(rises[i - 1] - rises[i - 2]) + std::abs(rises[i + 2] - rises[i + 1]);
    const double surprise = std::abs(rises[i] - rises[i - 1]) - rounding_.noise();
    if (std::isnan(surprise + unrest) || surprise <= 3 * unrest) continue;
    // Noise and rounding keep still for two steps by chance, but seldom for longer.
    const Ends edge = {points[i], points[i + 1]};
    if (surprise <= 2 * co_await Unrest(edge)) continue;
    co_return co_await Examine(std::span(points).subspan(i - 1, 4));
  }
  co_return false;
}

Task<double> Survey::Unrest(Ends edge) {
  std::array<Points, 2> sides = {Points{edge[0]}, Points{edge[1]}};
  for (Steps i = 1; i <= kCalmSteps; ++i) {
    const Ends next = Read(co_await Ask(argument_.Step(edge[0].position, i, true),
                                        argument_.Step(edge[1].position, i, false)));
    for (const size_t side : {0, 1}) sides[side].push_back(next[side]);
  }
  double least = INFINITY;
  for (const Points& side : sides) {
    const auto rises = Rises(side);
    double unrest = 0;
    // A side may end early, with the range or with the shape.
    for (size_t i = 1; i < rises.size() && side[i].position != side[i + 1].position; ++i) {
      if (!std::isnan(rises[i] - rises[i - 1])) unrest += std::abs(rises[i] - rises[i - 1]);
    }
    least = std::min(least, unrest);
  }
  co_return least;
}

Task<bool> Survey::Examine(std::span<const Point> points) {
  const auto rises = Rises(points);
  const double size = std::abs(ToNumber(argument_.type, points[1].position));
  const double run = Run(points[1], points[2]);
  const double nearest = IsFloat(argument_.type) ? std::max(run, 1e-7 * size) : run;
  // The rounding may be coarser here than elsewhere in the window.
  Sides sides = {.rounding = RoundingFor(argument_)};
  const Ends edge = {points[1], points[2]};
  co_await Spread(edge, nearest, 32 * (size + run), sides);
  const double unit = sides.rounding.unit();
  const double noise = sides.rounding.noise();
  const auto [least, most] = std::minmax({rises[0], rises[2]});
  const double jump = std::abs(rises[1] - std::clamp(rises[1], least, most));
  const double drift = std::max(sides.stretches[0].Drift(rises[0] / run, unit),
                                sides.stretches[1].Drift(rises[2] / run, unit));
  // A few flat tiers may be meant one by one. On a slope, a second stray unit shows rounding.
  const double stairs = least == 0 && most == 0 ? kStairs : 0.5;
  const bool is_stairs = sides.rounding.step() > 0 && drift >= stairs * sides.rounding.step();
  const std::array exact = sides.Fits(noise);
  const bool is_exact = std::max(exact[0].width, exact[1].width) >= kLeastExactSteps * run;

  Effect::Form form = Effect::Form::kNone;
  if (jump > (is_stairs ? unit : noise)) {
    form = Effect::Form::kJump;
  } else if (most - least > (is_exact && !is_stairs ? noise : 2 * unit)) {
    form = Effect::Form::kBend;
  }
  // Where the result turns flat, the last step that still changes it is the edge.
  const size_t first = form == Effect::Form::kBend && rises[1] == 0 ? 0 : 1;
  const std::span<const Outcome> outcomes =
      co_await Ask(points[first].position, points[first + 1].position);
  Keep(outcomes, EffectOf(form, is_stairs ? sides.Fits(unit) : exact, sides.rounding));
  co_return form != Effect::Form::kNone;
}

void Survey::Keep(std::span<const Outcome> outcomes, const Effect& effect) {
  const Pair pair = {values_, {outcomes[0], outcomes[1]}};
  news_ += KeepBreak(context_.archive, context_.signature, pair, effect).Worth();
}

}  // namespace setbve::inline auto_strategy

#include "islands/auto/surveyor.h"

#include <cmath>
#include <ranges>

#include "suts/values/line.h"
#include "suts/values/sampling.h"

namespace setbve {
namespace {

constexpr size_t kMostSurveys = 128;
constexpr Steps kNarrowest = 6;

// The share of a result that may be mere rounding.
double RoundingOf(const Argument& argument) { return argument.type == Type::kF32 ? 2e-6 : 1e-11; }

}  // namespace

Surveyor::Survey Surveyor::Begin() {
  Random& random = habitat_.random;
  Survey survey = {.argument = free_[random.Below(free_.size())]};
  for (const Argument& argument : habitat_.signature) {
    survey.input.push_back(SampleSmall(argument, 12, random));
  }
  if (Witnesses& witnesses = prospector_.witnesses(); !witnesses.empty() && !random.OneIn(3)) {
    std::ranges::copy(witnesses.Draw(random), survey.input.begin());
  }
  const Argument& argument = habitat_.signature[survey.argument];
  const Value start = random.Coin()
                          ? survey.input[survey.argument]
                          : SampleSmall(argument, std::min(WidthOf(argument.type), 32), random);
  // Mostly about as wide as it is far from zero.
  const int bits =
      IsFloat(argument.type) ? WidthOf(argument.type) * 7 / 8 - 2 : BitLength(Magnitude(start)) + 1;
  const int width =
      std::clamp(bits + 1 - static_cast<int>(random.Below(random.Coin() ? 3 : bits)), 3, 126);
  const Steps reach = (Steps{1} << (width - 1)) + random.UpTo(Steps{1} << (width - 1));
  const bool down = random.OneIn(4);
  const Value low = argument.Step(start, down ? reach : 0, true);
  const Value high = argument.Step(start, down ? 0 : reach, false);
  survey.points = {{low}, {Midpoint(low, high)}, {high}};
  Narrow(survey);
  return survey;
}

void Surveyor::Ask(PairBatch& batch) {
  const size_t arity = batch.arity();
  reporting_ = habitat_.random.OneIn(4) && TakePairs(breaks_, batch);
  if (reporting_) return;
  // A few at first, so that a small budget sees some through.
  batch.Resize(std::min({batch.size(), kMostSurveys, 4 + finished_ / 8}));
  while (surveys_.size() < batch.size()) surveys_.push_back(Begin());
  for (size_t i = 0; i < batch.size(); ++i) {
    const Survey& survey = surveys_[i];
    const auto unmeasured = [](const Point& point) { return !point.measured; };
    const std::span<Value> values = batch.values(i);
    std::ranges::copy(survey.input, std::ranges::copy(survey.input, values.begin()).out);
    values[survey.argument] = std::ranges::find_if(survey.points, unmeasured)->position;
    values[arity + survey.argument] =
        std::ranges::find_if(survey.points | std::views::reverse, unmeasured)->position;
  }
}

void Surveyor::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  for (size_t i = reporting_ ? 0 : batch.size(); i-- > 0;) {
    if (Measure(surveys_[i], batch[i])) continue;
    std::swap(surveys_[i], surveys_.back());
    surveys_.pop_back();
    ++finished_;
  }
}

bool Surveyor::Measure(Survey& survey, const Pair& pair) {
  for (const size_t side : {0, 1}) {
    const Outcome& outcome = pair.outcomes[side];
    const uint64_t shape = ShapeOf(outcome).coarse;
    const Numbers numbers = NumbersIn(outcome.text);
    if (outcome.sort >= Sort::kError || numbers.count == 0 ||
        shape != survey.shape.value_or(shape)) {
      return false;
    }
    survey.shape = shape;
    for (Point& point : survey.points) {
      if (point.position == pair.input(side)[survey.argument]) {
        point = {point.position, numbers.Combined(), true};
      }
    }
  }
  if (!std::ranges::all_of(survey.points, &Point::measured)) return true;
  if (Gap(survey.points.front().position, survey.points.back().position) < survey.points.size()) {
    Conclude(survey);
    return false;
  }

  const Argument& argument = habitat_.signature[survey.argument];
  size_t furthest = 0;
  double most = 0;
  for (size_t i = 1; i + 1 < survey.points.size(); ++i) {
    const auto& [before, here, after] =
        std::tie(survey.points[i - 1], survey.points[i], survey.points[i + 1]);
    const double along = Span(argument.type, before.position, here.position) /
                         Span(argument.type, before.position, after.position);
    const double off = std::abs(std::lerp(before.height, after.height, along) - here.height);
    // A jump puts two points equally far off, and chance lets every jump have its turn.
    const double merit = off * (0.7 + 0.3 * habitat_.random.Unit());
    if (off > RoundingOf(argument) * std::abs(here.height) && merit > most) {
      std::tie(furthest, most) = std::pair(i, merit);
    }
  }
  if (furthest == 0) return false;
  survey.points = {survey.points[furthest - 1], survey.points[furthest],
                   survey.points[furthest + 1]};
  Narrow(survey);
  return !std::ranges::all_of(survey.points, &Point::measured);
}

// From three points to five, or at the end to every point in and around them.
void Surveyor::Narrow(Survey& survey) const {
  const auto [low, middle, high] = std::tuple(survey.points[0], survey.points[1], survey.points[2]);
  if (Gap(low.position, high.position) > kNarrowest) {
    survey.points = {low,
                     {Midpoint(low.position, middle.position)},
                     middle,
                     {Midpoint(middle.position, high.position)},
                     high};
    return;
  }
  const Argument& argument = habitat_.signature[survey.argument];
  const Value first = argument.Step(low.position, 2, true);
  survey.points.clear();
  for (Steps i = 0; i <= Gap(first, argument.Step(high.position, 2, false)); ++i) {
    survey.points.push_back({Move(first, i, false)});
  }
}

// A step is a break if it differs from the step before it, while the steps on either side of it
// each go on evenly.
void Surveyor::Conclude(const Survey& survey) {
  const std::vector<Point>& points = survey.points;
  const auto step = [&](size_t i) { return points[i + 1].height - points[i].height; };
  for (size_t i = 2; i + 3 < points.size(); ++i) {
    const double noise = std::abs(step(i - 1) - step(i - 2)) + std::abs(step(i + 2) - step(i + 1));
    const double surprise = std::abs(step(i) - step(i - 1));
    if (surprise <=
        3 * noise + RoundingOf(habitat_.signature[survey.argument]) * std::abs(points[i].height)) {
      continue;
    }
    if (surprise == 1 && std::abs(step(i)) > 2) continue;  // A steep slope, rounded.
    // Where the result turns flat, the last step that still changes it is the edge.
    const size_t first = step(i) == 0 ? i - 1 : i;
    for (const size_t point : {first, first + 1}) {
      breaks_.insert(breaks_.end(), survey.input.begin(), survey.input.end());
      breaks_[breaks_.size() - survey.input.size() + survey.argument] = points[point].position;
    }
  }
}

}  // namespace setbve

#include "engine/check/guards.h"

#include <cmath>
#include <numeric>

#include "archive/edges/effect.h"
#include "archive/edges/shape.h"
#include "suts/values/line.h"

namespace setbve::inline check {
namespace {

struct Rung {
  double share;  // Of the edge's own size.
  double least;  // For whole numbers.
  double items;  // For a length.
};
// Nearest first. The second is just past a move by a tenth.
constexpr std::array<Rung, 4> kRungs = {
    {{1.0 / 64, 2, 1}, {1.0 / 8, 5, 2}, {0.75, 20, 6}, {8, 100, 20}}};
constexpr int kRoundingSamples = 256;

// One side of an edge.
class Side {
 public:
  Side(Sut& sut, const ProfileLine& line, const Pair& edge, size_t side, const Deadline& deadline)
      : sut_(sut),
        line_(line),
        deadline_(deadline),
        argument_(line.range()),
        start_(line.low() + static_cast<Value>(side)),
        outcome_(edge.outcomes[side]),
        direction_(side == 0 ? -1 : 1),
        size_(line.SizeAt(start_)) {
    if (size_ < 1e-30) size_ = 1;
  }

  // A point for each rung, up to the first that gets no ordinary answer.
  std::vector<ProfilePoint> Climb() {
    std::vector<ProfilePoint> points;
    if (outcome_.sort == Sort::kFault || !std::isfinite(size_)) return points;
    for (const Rung& rung : kRungs) {
      const std::vector<ProfilePoint> point = Ask({PositionOf(rung)});
      if (point.empty()) break;
      points.push_back(point.front());
    }
    return points;
  }

  // Where a straight line is rounded, the two calls that lie farthest above and below it. They are
  // the nearest to rounding the other way, so they notice a shift of far less than the rounding.
  std::vector<ProfilePoint> Tightest() {
    const std::vector<ProfilePoint> points = Ask(Samples());
    std::vector<std::array<double, 2>> plot;
    for (const ProfilePoint& point : points) {
      const Numbers numbers = NumbersIn(point.outcome.text);
      if (point.outcome.View().IsError() || numbers.count == 0) break;
      plot.push_back({Span(argument_.type, start_, point.position), numbers.Combined()});
    }
    if (plot.size() < 3 || plot.front()[0] == plot.back()[0]) return {};
    const double run = plot.back()[0] - plot.front()[0];
    double slope = (plot.back()[1] - plot.front()[1]) / run;
    // The thinnest strip that holds them all. Its width is convex in its slope.
    for (double step = StripOf(plot, slope).width / std::abs(run);
         step > std::abs(slope) * 1e-12;) {
      const double width = StripOf(plot, slope).width;
      if (StripOf(plot, slope + step).width < width) {
        slope += step;
      } else if (StripOf(plot, slope - step).width < width) {
        slope -= step;
      } else {
        step /= 2;
      }
      if (!std::isfinite(step)) return {};
    }
    const Strip strip = StripOf(plot, slope);
    if (strip.width <= 1e-12 * (std::abs(plot.back()[1]) + std::abs(plot.front()[1]))) return {};
    return {points[strip.lowest], points[strip.highest]};
  }

 private:
  struct Strip {
    double width;
    size_t lowest;
    size_t highest;
  };

  static Strip StripOf(std::span<const std::array<double, 2>> plot, double slope) {
    const auto height = [&](const std::array<double, 2>& at) { return at[1] - slope * at[0]; };
    const auto [lowest, highest] = std::ranges::minmax_element(plot, {}, height);
    return {height(*highest) - height(*lowest), static_cast<size_t>(lowest - plot.begin()),
            static_cast<size_t>(highest - plot.begin())};
  }

  Value PositionOf(const Rung& rung) const {
    // A long value is hard to read in a test.
    if (line_.is_length()) return Shift(argument_, start_, direction_ * rung.items);
    const double distance = size_ * rung.share;
    if (!IsFloat(argument_.type)) {
      return Shift(argument_, start_, direction_ * std::max(distance, rung.least));
    }
    // A short decimal reads better in a test.
    const double number = ToNumber(argument_.type, start_) + direction_ * distance;
    return argument_.Clamp(
        FromFloat(argument_.type, std::strtod(absl::StrFormat("%.4g", number).c_str(), nullptr)));
  }

  // Evenly spaced up to the second rung. The stride has no factor 2, 3, 5 or 7, so that the samples
  // meet every remainder of the usual divisors.
  std::vector<Value> Samples() const {
    double stride = size_ * kRungs[1].share / kRoundingSamples;
    if (!IsFloat(argument_.type) || stride >= 1) {
      auto whole = static_cast<int64_t>(std::clamp(stride, 1.0, 1e15));
      while (std::gcd(whole, 210) != 1) --whole;
      stride = static_cast<double>(whole);
    }
    std::vector<Value> positions;
    for (int i = 1; i <= kRoundingSamples; ++i) {
      positions.push_back(Shift(argument_, start_, direction_ * stride * i));
    }
    positions.erase(std::ranges::unique(positions).begin(), positions.end());
    return positions;
  }

  // Up to the first that gets no ordinary answer, or that the value has no room for.
  std::vector<ProfilePoint> Ask(const std::vector<Value>& positions) {
    std::vector<Value> inputs;
    for (const Value position : positions) {
      const std::vector<Value> input = line_.InputAt(position);
      if (line_.PositionOf(input) != position) break;
      inputs.insert(inputs.end(), input.begin(), input.end());
    }
    std::vector<ProfilePoint> points;
    for (OwnedOutcome& answer : Answers(sut_, inputs, line_.arity(), deadline_)) {
      if (!answer.View().IsAnswered() || answer.sort == Sort::kFault) break;
      points.push_back({positions[points.size()], std::move(answer)});
    }
    return points;
  }

  Sut& sut_;
  const ProfileLine& line_;
  const Deadline& deadline_;
  const Argument& argument_;
  Value start_;
  Outcome outcome_;
  double direction_;
  double size_;
};

}  // namespace

std::vector<ProfilePoint> MeasureGuards(Sut& sut, const ProfileLine& line, const Pair& edge,
                                        const Deadline& deadline) {
  std::vector<ProfilePoint> guards;
  const auto add = [&](const std::vector<ProfilePoint>& points, size_t i) {
    if (i >= points.size()) return;
    const Value position = points[i].position;
    if (position != line.low() && position != line.low() + 1 &&
        std::ranges::count(guards, position, &ProfilePoint::position) == 0) {
      guards.push_back(points[i]);
    }
  };
  std::array<std::vector<ProfilePoint>, 2> rungs;
  std::array<std::vector<ProfilePoint>, 2> tightest;
  for (const size_t i : {0, 1}) {
    Side side(sut, line, edge, i, deadline);
    rungs[i] = side.Climb();
    if (rungs[i].size() > 1 && !line.is_length() && NeedsSurroundings(edge)) {
      tightest[i] = side.Tightest();
    }
  }
  for (const auto& [points, i] :
       {std::pair(&rungs, 1), std::pair(&tightest, 0), std::pair(&tightest, 1),
        std::pair(&rungs, 2), std::pair(&rungs, 3), std::pair(&rungs, 0)}) {
    for (const size_t side : {1, 0}) add((*points)[side], i);
  }
  return guards;
}

}  // namespace setbve::inline check

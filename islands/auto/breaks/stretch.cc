#include "islands/auto/breaks/stretch.h"

#include <algorithm>
#include <cmath>

#include "archive/edges/rounding.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kFewestForALine = 4;

}  // namespace

double Fit::PlainSlope(double noise) const {
  return points < kFewestForALine ? NAN : Roundest(slope, (2 * scatter + noise) / width);
}

// Each point allows a range of slopes from the first, and the ranges must overlap.
std::span<const Stretch::Point> Stretch::Straight(double unit) const {
  double least = -INFINITY;
  double most = INFINITY;
  size_t count = 1;
  for (; count < points_.size(); ++count) {
    const double run = std::abs(points_[count].x - points_[0].x);
    const double rise = points_[count].height - points_[0].height;
    least = std::max(least, (rise - unit) / run);
    most = std::min(most, (rise + unit) / run);
    if (least > most) break;
  }
  return std::span(points_).first(count);
}

Fit Stretch::FitStraight(double unit) const {
  std::span<const Point> points = Straight(unit);
  // Where the line ends, its last point may lie a little round the corner.
  if (points.size() < points_.size() && points.size() > 2 * kFewestForALine) {
    points = points.first(points.size() - 1);
  }
  const auto count = static_cast<double>(points.size());
  Point mean;
  for (const Point& point : points) {
    mean.x += point.x / count;
    mean.height += (point.height - points[0].height) / count;
  }
  mean.height += points[0].height;
  double spread = 0;
  double together = 0;
  for (const Point& point : points) {
    spread += (point.x - mean.x) * (point.x - mean.x);
    together += (point.x - mean.x) * (point.height - mean.height);
  }
  Fit fit = {.slope = spread > 0 ? together / spread : 0,
             .width = std::abs(points.back().x - points.front().x),
             .points = points.size()};
  fit.height = mean.height - fit.slope * mean.x;
  for (const Point& point : points) {
    fit.scatter = std::max(fit.scatter, std::abs(point.height - fit.At(point.x)));
  }
  return fit;
}

double Stretch::Drift(double slope, double unit) const {
  const std::span<const Point> points = Straight(unit);
  if (points.size() < kFewestForALine) return 0;
  return std::abs(points.back().height - points[0].height -
                  slope * (points.back().x - points[0].x));
}

}  // namespace setbve::inline auto_strategy

// How a number in the result runs on one side of a place that may be a break.
#pragma once

#include <span>
#include <vector>

namespace setbve::inline auto_strategy {

// A straight line, fitted to rounded points by least squares.
struct Fit {
  double At(double x) const { return height + slope * x; }
  // The roundest slope that the points allow, or NaN if they are too few to tell.
  double PlainSlope(double noise) const;

  double height = 0;
  double slope = 0;
  double scatter = 0;  // How far off it the furthest point lies.
  double width = 0;
  size_t points = 0;
};

// Points at growing distances from the first, all on one side of it.
class Stretch {
 public:
  struct Point {
    double x = 0;
    double height = 0;
  };

  void Add(Point point) { points_.push_back(point); }

  // The points, from the first on, that one line passes to within `unit`.
  std::span<const Point> Straight(double unit) const;
  bool IsStraight(double unit) const { return Straight(unit).size() == points_.size(); }
  Fit FitStraight(double unit) const;

  // How far the straight points stray from going on at `slope`. On a line that was rounded, the
  // slope between neighbours is not the true one, so this grows without end.
  double Drift(double slope, double unit) const;

 private:
  std::vector<Point> points_;
};

}  // namespace setbve::inline auto_strategy

#pragma once

#include "absl/container/inlined_vector.h"
#include "archive/edges/effect.h"
#include "archive/edges/rounding.h"
#include "islands/auto/breaks/stretch.h"
#include "islands/emitter.h"
#include "islands/task.h"

namespace setbve::inline auto_strategy {

// Looks for one break in one number of the result, in a window along one number of the input.
//
// It measures five points and keeps the half around the one that lies furthest off the line between
// its neighbours. A jump stands out down to a single step. A bend fades into the rounding before
// that, so it is placed where the lines on its two sides meet.
class Survey {
 public:
  // It asks about `input` with the track at `ends`, which start as the window's.
  Survey(const IslandContext& context, Questions& pairs, Input input, const Track& track,
         std::array<Value, 2>& ends);

  // Keeps the break, if it finds one, and leaves it in `ends`.
  Task<bool> Search();

  double news() const { return news_; }

 private:
  struct Point {
    Value position = 0;
    double height = NAN;  // NaN where the result has another shape.
  };
  using Ends = std::array<Point, 2>;
  using Points = absl::InlinedVector<Point, 12>;

  // What lies outside two points, by distance from the lower.
  struct Sides {
    void Add(size_t side, Stretch::Point point) {
      stretches[side].Add(point);
      rounding.See(point.height);
    }
    std::array<Fit, 2> Fits(double unit) const {
      return {stretches[0].FitStraight(unit), stretches[1].FitStraight(unit)};
    }

    std::array<Stretch, 2> stretches;
    Rounding rounding;
  };

  Questions::Question Ask(Value first, Value second);
  // Of the pair just asked for.
  Ends Read(std::span<const Outcome> outcomes);
  uint64_t CoarseShape(std::span<const Outcome> outcomes, size_t side) const;
  bool ChooseNumber(std::span<const Outcome> outcomes);
  // Learns the rounding from them. False unless both have a height.
  bool Accept(const Ends& ends);
  double Run(const Point& from, const Point& to) const;

  // Near the middle but off it, so that the points do not all round in the same way.
  Value Between(Value low, Value high) const;
  // Narrows `points` to the three around a break. False once nothing stands out.
  bool Narrow(Points& points);
  // Measures outwards, from `nearest` on, until each side bends or has gone `furthest`.
  Task<bool> Spread(Ends ends, double nearest, double furthest, Sides& sides);

  // For a break that the rounding hides somewhere between `ends`.
  Task<bool> CompareSides(Ends ends);
  Task<bool> PlaceBend(Ends ends, std::array<Fit, 2> fits, Rounding rounding);
  Task<bool> PlaceJump(Ends ends, std::array<Fit, 2> fits, Rounding rounding);

  // For a break among a few adjacent steps.
  Task<bool> CompareSteps(Value low, Value high);
  // How much the steps vary outside an edge, on the side where they vary less.
  Task<double> Unrest(Ends edge);
  // Of the step between the middle two of four adjacent points.
  Task<bool> Examine(std::span<const Point> points);

  // Of the pair just asked for.
  void Keep(std::span<const Outcome> outcomes, const Effect& effect);

  const IslandContext& context_;
  const Argument& argument_;
  Questions& pairs_;
  Input input_;
  const Track& track_;
  std::array<Value, 2>& asked_;
  std::vector<Value> values_;  // The pair just asked for.
  Pins pins_;
  uint64_t shape_ = 0;
  size_t number_ = 0;  // Which of the result's numbers.
  Rounding rounding_;
  std::optional<Ends> suspect_;  // The narrowest window that is crooked beyond the rounding.
  double news_ = 0;
};

}  // namespace setbve::inline auto_strategy

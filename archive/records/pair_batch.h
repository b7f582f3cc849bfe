// Pairs that are made, evaluated and scored together. The buffers are reused.
//
// A point is one input with its outcome, and a pair joins two points. Only points cost calls, so a
// batch can be filled in two ways:
// - Resize, and write each pair's `values`. Every pair then has two points of its own.
// - Clear, add points, and join them. A point may be in many pairs, and may have a known outcome.
//
// Invariants:
// 1. Each pair's ends are points of the batch.
// 2. The points with known outcomes come last.
#pragma once

#include <cassert>

#include "absl/functional/function_ref.h"
#include "archive/records/pair.h"

namespace setbve::inline records {

class PairBatch {
 public:
  using Point = uint32_t;
  // Whoever has made one input from the other by a single edit can spare the measuring of that.
  enum class Nearness : uint8_t { kUnknown, kAdjacent };

  explicit PairBatch(size_t arity) : arity_(arity) {}

  // Keeps the values of the first `count` pairs, unless they were joined.
  void Resize(size_t count);
  std::span<Value> values(size_t pair) { return {&values_[2 * pair * arity_], 2 * arity_}; }

  // Leaves room for as many pairs as it had, and for three points to each.
  void Clear();
  bool IsFull() const { return size_ == room_; }
  // The caller may still change its input.
  Point AddPoint(Input input) {
    assert(known_.empty());
    return Append(input);
  }
  // The outcome's text must last until Evaluate.
  Point AddKnownPoint(Input input, const Outcome& outcome) {
    known_.push_back(outcome);
    return Append(input);
  }
  // REQUIRES: !IsFull().
  void Join(Point first, Point second, Nearness nearness = Nearness::kUnknown) {
    assert(!IsFull() && std::max(first, second) < points_);
    nearness_[size_] = nearness;
    ends_[size_++] = {first, second};
  }

  // Gives every point its outcome. `call` gets those that need a call, as Sut::Evaluate does, and
  // this returns what it returns.
  size_t Evaluate(absl::FunctionRef<size_t(std::span<const Value>, Outcomes&)> call);

  size_t size() const { return size_; }  // In pairs.
  size_t points() const { return points_; }
  size_t arity() const { return arity_; }
  const std::array<Point, 2>& ends(size_t pair) const { return ends_[pair]; }
  bool IsKnownAdjacent(size_t pair) const { return nearness_[pair] == Nearness::kAdjacent; }
  std::span<Value> input(Point point) { return {&values_[point * arity_], arity_}; }
  Input input(Point point) const { return {&values_[point * arity_], arity_}; }
  // These three go by point.
  std::span<Value> values() { return {values_.data(), points_ * arity_}; }
  Outcomes& outcomes() { return outcomes_; }
  std::span<const Outcome> answers() const { return outcomes_.all(); }

  bool IsAnswered(size_t pair) const {
    return outcomes_[ends_[pair][0]].IsAnswered() && outcomes_[ends_[pair][1]].IsAnswered();
  }

  // Valid until the batch changes.
  Pair operator[](size_t pair) const {
    const auto [first, second] = ends_[pair];
    return {{second == first + 1 ? &values_[first * arity_] : SideBySide(pair), 2 * arity_},
            {outcomes_[first], outcomes_[second]}};
  }

 private:
  Point Append(Input input) {
    assert(points_ < 3 * room_);
    Value* to = &values_[points_ * arity_];
    for (const Value value : input) *to++ = value;
    return points_++;
  }

  const Value* SideBySide(size_t pair) const;

  size_t arity_;
  size_t size_ = 0;
  size_t room_ = 0;
  size_t points_ = 0;
  std::vector<Value> values_;
  std::vector<std::array<Point, 2>> ends_;
  std::vector<Nearness> nearness_;
  std::vector<Outcome> known_;
  Outcomes outcomes_;
  mutable std::vector<Value> rows_;  // For each pair, room for its two inputs.
};

}  // namespace setbve::inline records

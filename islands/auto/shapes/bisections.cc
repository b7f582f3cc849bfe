#include "islands/auto/shapes/bisections.h"

#include <cmath>

#include "suts/values/line.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kMostWaiting = 512;
constexpr size_t kMostKinds = 1 << 13;
constexpr size_t kMostUnconfirmed = 4;
// A new type of error, however far from zero, goes before one more wording near it.
constexpr double kFirstEdgeBonus = 8;

Input End(const std::vector<Value>& ends, size_t side) { return Pair{ends}.input(side); }

bool IsSlow(const Shape& shape) { return shape.coarse == ShapeOf(kAbandoned).coarse; }

}  // namespace

void Bisections::Consider(const Pair& pair, const std::array<Shape, 2>& shapes, bool eager) {
  const bool skipped = std::ranges::count(pair.outcomes, Outcome{}) > 0;
  const bool is_edge_already = pair.AdjacentIn(context_.signature) && pair.IsAnswered();
  if (shapes[0].fine == shapes[1].fine || skipped || is_edge_already ||
      std::ranges::equal(pair.input(0), pair.input(1))) {
    return;
  }
  Add({.ends = {pair.values.begin(), pair.values.end()}, .shapes = shapes, .eager = eager});
}

// The least that an edge within it could have.
double Bisections::Complexity(const Interval& interval) const {
  double total = 0;
  for (size_t i = 0; i < context_.signature.size(); ++i) {
    const Type type = context_.signature[i].type;
    const auto [low, high] = std::minmax(End(interval.ends, 0)[i], End(interval.ends, 1)[i]);
    if (low == high || IsStructured(type)) total += setbve::Complexity(context_.signature[i], low);
    if (low == high || IsStructured(type) || (low < 0) != (high < 0)) continue;
    // Between two floats lie some with few digits, so only their size counts.
    const Value inner = low < 0 ? high : low;
    total += IsFloat(type) ? std::min(std::log2(1 + std::abs(ToFloat(type, inner))), 64.0)
                           : BitLength(Magnitude(inner));
  }
  return std::isnan(total) ? 0 : total;
}

uint64_t Bisections::KindOf(const Interval& interval) const {
  uint64_t moving = 0;
  for (size_t i = 0; i < context_.signature.size(); ++i) {
    moving = 2 * moving + static_cast<int>(End(interval.ends, 0)[i] != End(interval.ends, 1)[i]);
  }
  const auto& [a, b] = interval.shapes;
  const bool ascending =
      std::ranges::lexicographical_compare(End(interval.ends, 0), End(interval.ends, 1));
  return HashOf(std::has_single_bit(moving) ? moving : 0, (ascending ? a : b).fine,
                (ascending ? b : a).fine);
}

size_t Bisections::OutlineSlot(const std::array<Shape, 2>& shapes) const {
  return (shapes[0].outline + shapes[1].outline) % finished_by_outline_.size();
}

void Bisections::Add(Interval interval) {
  const auto& [a, b] = interval.shapes;
  if (a.fine == b.fine) return;
  const double complexity = Complexity(interval);
  const uint64_t kind = KindOf(interval);
  const auto known = experience_.find(kind);
  const Experience experience = known == experience_.end() ? Experience() : known->second;
  const bool promising = experience.finished == 0 || complexity + 1 < experience.least_complexity;
  // A known kind is still followed now and then, for it may hide another.
  if (!promising && !interval.eager &&
      !context_.random.OneIn(std::min(experience.finished + 1, 8U))) {
    return;
  }
  const double by_change = a.outline != b.outline ? 0 : (a.coarse != b.coarse ? 1 : 3);
  interval.is_news = experience.finished == 0;
  // Shapes that never meet are never finished, and would otherwise pass for news without end.
  const double tried = experience.finished + splits_[kind % splits_.size()];
  // The last term keeps an endless supply of new words from starving a new error.
  interval.cost = by_change + 2 * std::log2(1 + tried) - (promising ? 1 : 0) +
                  std::log2(2 + complexity) +
                  0.35 * std::log2(1 + finished_by_outline_[OutlineSlot(interval.shapes)]);
  for (const Shape& shape : interval.shapes) {
    if (!bounded_outlines_[shape.outline % bounded_outlines_.size()]) {
      interval.cost -= kFirstEdgeBonus;
    }
  }
  Enqueue(std::move(interval));
}

void Bisections::Enqueue(Interval interval) {
  interval.pins = Pins(interval.ends);
  if (waiting_.size() == kMostWaiting) {
    // Any leaf of the heap is among the dearer half.
    const size_t victim = kMostWaiting / 2 + context_.random.Below(kMostWaiting / 2);
    if (waiting_[victim].cost < interval.cost) return;
    waiting_[victim].cost = interval.cost;
    slots_[waiting_[victim].slot] = std::move(interval);
    std::push_heap(waiting_.begin(), waiting_.begin() + static_cast<ptrdiff_t>(victim) + 1);
    return;
  }
  if (free_slots_.empty()) {
    free_slots_.push_back(slots_.size());
    slots_.emplace_back();
  }
  waiting_.push_back({interval.cost, free_slots_.back()});
  slots_[free_slots_.back()] = std::move(interval);
  free_slots_.pop_back();
  std::push_heap(waiting_.begin(), waiting_.end());
}

// First the arguments that differ are halved, until one is left, and then its values.
void Bisections::WriteMiddle(const Interval& interval, std::span<Value> middle) {
  const Input first = End(interval.ends, 0);
  const Input second = End(interval.ends, 1);
  std::array<size_t, kMaxArguments> differing{};
  size_t count = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    if (first[i] != second[i]) differing[count++] = i;
  }
  std::ranges::copy(second, middle.begin());
  if (count == 1) {
    const size_t i = differing[0];
    const Argument& argument = context_.signature[i];
    if (IsStructured(argument.type)) {
      middle[i] = Halfway(argument, first[i], second[i]);
    } else if (const auto [low, high] = std::minmax(first[i], second[i]); Gap(low, high) > 1) {
      middle[i] = Bisect(argument.type, low, high);
    }
    return;
  }
  for (size_t k = 0, start = context_.random.Below(count); k < count / 2; ++k) {
    const size_t i = differing[(start + k) % count];
    middle[i] = first[i];
  }
}

size_t Bisections::Ask(PairBatch& batch, size_t most) {
  asked_.clear();
  while (asked_.size() < most && !waiting_.empty()) {
    std::pop_heap(waiting_.begin(), waiting_.end());
    const std::span<Value> values = batch.values(asked_.size());
    const Interval& interval = asked_.emplace_back(std::move(slots_[waiting_.back().slot]));
    free_slots_.push_back(waiting_.back().slot);
    waiting_.pop_back();
    std::ranges::copy(End(interval.ends, 0), values.begin());
    WriteMiddle(interval, values.subspan(batch.arity()));
  }
  return asked_.size();
}

void Bisections::Tell(const PairBatch& batch, std::span<const Shape> middles) {
  for (size_t i = 0; i < asked_.size(); ++i) {
    Interval& interval = asked_[i];
    const Input middle = batch[i].input(1);
    if (batch[i].outcomes[1] == Outcome{}) {  // Skipped for now.
      if (interval.is_news) Add(std::move(interval));
    } else if (std::ranges::equal(middle, End(interval.ends, 1))) {
      Finish(interval);
    } else {
      Halve(std::move(interval), middle, middles[i]);
    }
  }
}

void Bisections::Halve(Interval interval, Input middle, const Shape& shape) {
  const auto move_end = [&](Interval& half, size_t side) {
    std::ranges::copy(middle, half.ends.begin() + static_cast<ptrdiff_t>(side * middle.size()));
    half.shapes[side] = shape;
  };
  for (const size_t side : {0, 1}) {
    if (shape.fine != interval.shapes[side].fine) continue;
    move_end(interval, side);
    interval.cost -= 0.05;  // What is begun is finished first.
    return Enqueue(std::move(interval));
  }
  ++splits_[KindOf(interval) % splits_.size()];
  for (const size_t side : {0, 1}) {
    Interval half = interval;
    move_end(half, side);
    // A walk keeps to its boundary. Any other half must earn its calls.
    half.eager = half.eager && half.shapes[0].coarse != half.shapes[1].coarse;
    Add(std::move(half));
  }
}

void Bisections::Finish(const Interval& interval) {
  if (experience_.size() >= kMostKinds) experience_.clear();
  ++finished_by_outline_[OutlineSlot(interval.shapes)];
  for (const Shape& shape : interval.shapes) {
    bounded_outlines_.set(shape.outline % bounded_outlines_.size());
  }
  Experience& experience = experience_[KindOf(interval)];
  const double complexity = Complexity(interval);
  const bool simplest = experience.finished++ == 0 || complexity < experience.least_complexity;
  if (simplest) experience.least_complexity = complexity;
  const bool is_due = simplest || std::has_single_bit(experience.finished);
  if (is_due && std::ranges::count_if(interval.shapes, IsSlow) == 1 &&
      unconfirmed_.size() < kMostUnconfirmed) {
    unconfirmed_.push_back(interval);
  }
}

void Bisections::AskToConfirm(PairBatch& batch) {
  const Interval& interval = unconfirmed_.front();
  // The quick input first, so that its answer is not held up.
  const size_t quick = IsSlow(interval.shapes[0]) ? 1 : 0;
  batch.Resize(1);
  std::ranges::copy(End(interval.ends, 1 - quick),
                    std::ranges::copy(End(interval.ends, quick), batch.values().begin()).out);
}

void Bisections::TellConfirmed(const PairBatch& batch) {
  if (!batch[0].IsAnswered()) return;
  // The call may only have been unlucky, and then the real edge is still to be found.
  if (!batch[0].outcomes[1].DependsOnMachine()) experience_.erase(KindOf(unconfirmed_.front()));
  unconfirmed_.erase(unconfirmed_.begin());
}

}  // namespace setbve::inline auto_strategy

#include "islands/auto/shapes/bisections.h"

#include <cmath>

#include "suts/values/line.h"
#include "suts/values/narrowing.h"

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
  if (shapes[0].fine == shapes[1].fine) return;
  const bool skipped = std::ranges::count(pair.outcomes, Outcome{}) > 0;
  const bool is_edge_already = pair.IsAnswered() && pair.AdjacentIn(context_.signature);
  if (skipped || is_edge_already || AreEqual(pair.input(0), pair.input(1))) return;
  Add(pair, shapes, eager);
}

// The least that an edge between them could have.
double Bisections::Complexity(const Pair& ends) const {
  double total = 0;
  for (size_t i = 0; i < context_.signature.size(); ++i) {
    const Type type = context_.signature[i].type;
    const auto [low, high] = std::minmax(ends.input(0)[i], ends.input(1)[i]);
    if (low == high || IsStructured(type)) total += setbve::Complexity(context_.signature[i], low);
    if (low == high || IsStructured(type) || (low < 0) != (high < 0)) continue;
    // Between two floats lie some with few digits, so only their size counts.
    const Value inner = low < 0 ? high : low;
    total += IsFloat(type) ? std::min(std::log2(1 + std::abs(ToFloat(type, inner))), 64.0)
                           : BitLength(Magnitude(inner));
  }
  return std::isnan(total) ? 0 : total;
}

uint64_t Bisections::KindOf(const Pair& ends, const std::array<Shape, 2>& shapes) {
  const std::optional<size_t> moving = ends.Moving();
  const size_t below = std::ranges::lexicographical_compare(ends.input(0), ends.input(1)) ? 0 : 1;
  return HashOf(moving.value_or(kMaxArguments), shapes[below].fine, shapes[1 - below].fine);
}

size_t Bisections::OutlineSlot(const std::array<Shape, 2>& shapes) const {
  return (shapes[0].outline + shapes[1].outline) % finished_by_outline_.size();
}

void Bisections::Add(const Pair& ends, const std::array<Shape, 2>& shapes, bool eager) {
  const auto& [a, b] = shapes;
  assert(a.fine != b.fine);
  const double complexity = Complexity(ends);
  const uint64_t kind = KindOf(ends, shapes);
  const auto known = experience_.find(kind);
  const Experience experience = known == experience_.end() ? Experience() : known->second;
  const bool promising = experience.finished == 0 || complexity + 1 < experience.least_complexity;
  // A known kind is still followed now and then, for it may hide another.
  if (!promising && !eager && !context_.random.OneIn(std::min(experience.finished + 1, 8U))) return;
  const double by_change = a.outline != b.outline ? 0 : (a.coarse != b.coarse ? 1 : 3);
  // Shapes that never meet are never finished, and would otherwise pass for news without end.
  const double tried = experience.finished + splits_[kind % splits_.size()];
  // The last term keeps an endless supply of new words from starving a new error.
  double cost = by_change - (promising ? 1 : 0) +
                std::log2((1 + tried) * (1 + tried) * (2 + complexity)) +
                0.35 * std::log2(1 + finished_by_outline_[OutlineSlot(shapes)]);
  for (const Shape& shape : shapes) {
    if (!bounded_outlines_[shape.outline % bounded_outlines_.size()]) cost -= kFirstEdgeBonus;
  }

  if (free_slots_.empty()) {
    free_slots_.push_back(slots_.size());
    slots_.emplace_back();
  }
  const size_t slot = free_slots_.back();
  free_slots_.pop_back();
  Interval& interval = slots_[slot];
  interval.ends.assign(ends.values.begin(), ends.values.end());
  interval.shapes = shapes;
  interval.first.Assign(ends.outcomes[0]);
  interval.cost = cost;
  interval.is_news = experience.finished == 0;
  interval.eager = eager;
  if (is_structured_) interval.pins = Pins(interval.ends);
  Enqueue(slot);
}

void Bisections::Enqueue(size_t slot) {
  const Interval& interval = slots_[slot];
  size_t place = waiting_.size();
  if (place < kMostWaiting) {
    waiting_.emplace_back();
  } else {
    // Any leaf of the heap is among the dearer half.
    place = kMostWaiting / 2 + context_.random.Below(kMostWaiting / 2);
    if (waiting_[place].cost < interval.cost) return Release(slot);
    Release(waiting_[place].slot);
  }
  waiting_[place] = {interval.cost, slot};
  std::push_heap(waiting_.begin(), waiting_.begin() + static_cast<ptrdiff_t>(place) + 1);
}

void Bisections::Release(size_t slot) {
  if (is_structured_) slots_[slot].pins = {};
  free_slots_.push_back(slot);
}

void Bisections::Ask(PairBatch& batch) {
  assert(size() > 0);
  ChooseActive(batch.size());
  batch.Clear();
  for (const size_t slot : active_) {
    const Pair ends = {slots_[slot].ends};
    WriteBetween(context_.signature, ends.input(0), ends.input(1),
                 batch.input(batch.AddPoint(ends.input(1))), context_.random);
  }
  for (PairBatch::Point middle = 0; middle < active_.size(); ++middle) {
    const Interval& interval = slots_[active_[middle]];
    batch.Join(batch.AddKnownPoint(Pair{interval.ends}.input(0), interval.first.View()), middle);
  }
}

// Those that took the last step go on, unless a cheaper one waits. That spares most steps the heap.
void Bisections::ChooseActive(size_t most) {
  const auto take_cheapest = [&] {
    std::pop_heap(waiting_.begin(), waiting_.end());
    const size_t slot = waiting_.back().slot;
    waiting_.pop_back();
    return slot;
  };
  for (; active_.size() > most; active_.pop_back()) Enqueue(active_.back());
  while (active_.size() < most && !waiting_.empty()) active_.push_back(take_cheapest());
  for (size_t& slot : active_) {
    if (!waiting_.empty() && waiting_.front().cost < slots_[slot].cost) {
      Enqueue(std::exchange(slot, take_cheapest()));
    }
  }
}

bool Bisections::HasNews() const {
  const auto is_news = [&](size_t slot) { return slots_[slot].is_news; };
  const auto cheapest =
      std::ranges::min_element(active_, {}, [&](size_t slot) { return slots_[slot].cost; });
  if (waiting_.empty()) return cheapest != active_.end() && is_news(*cheapest);
  const bool active_leads =
      cheapest != active_.end() && slots_[*cheapest].cost < waiting_.front().cost;
  return is_news(active_leads ? *cheapest : waiting_.front().slot);
}

void Bisections::Tell(const PairBatch& batch, std::span<const Shape> middles) {
  asked_.swap(active_);
  active_.clear();
  for (size_t i = 0; i < asked_.size(); ++i) {
    const Interval& interval = slots_[asked_[i]];
    const Pair step = batch[i];
    if (step.outcomes[1] == Outcome{}) {  // Skipped for now.
      if (interval.is_news) Add({interval.ends, step.outcomes}, interval.shapes, interval.eager);
      Release(asked_[i]);
    } else if (AreEqual(step.input(1), Pair{interval.ends}.input(1))) {
      Finish(interval);
      Release(asked_[i]);
    } else {
      Halve(asked_[i], step, middles[i]);
    }
  }
}

void Bisections::Halve(size_t slot, const Pair& step, const Shape& shape) {
  Interval& interval = slots_[slot];
  const auto move_end = [&](std::span<Value> ends, size_t side) {
    std::ranges::copy(step.input(1), &ends[side * step.arity()]);
  };
  for (const size_t side : {0, 1}) {
    if (shape.fine != interval.shapes[side].fine) continue;
    move_end(interval.ends, side);
    interval.shapes[side] = shape;
    if (side == 0) interval.first.Assign(step.outcomes[1]);
    interval.cost -= 0.05;  // What is begun is finished first.
    if (is_structured_) interval.pins = Pins(interval.ends);
    return active_.push_back(slot);
  }
  ++splits_[KindOf({interval.ends}, interval.shapes) % splits_.size()];
  for (const size_t side : {0, 1}) {
    half_ = interval.ends;
    move_end(half_, side);
    std::array shapes = interval.shapes;
    shapes[side] = shape;
    // A walk keeps to its boundary. Any other half must earn its calls.
    Add({half_, {step.outcomes[1 - side]}}, shapes,
        interval.eager && shapes[0].coarse != shapes[1].coarse);
  }
  Release(slot);
}

void Bisections::Finish(const Interval& interval) {
  if (experience_.size() >= kMostKinds) experience_.clear();
  ++finished_by_outline_[OutlineSlot(interval.shapes)];
  for (const Shape& shape : interval.shapes) {
    bounded_outlines_.set(shape.outline % bounded_outlines_.size());
  }
  Experience& experience = experience_[KindOf({interval.ends}, interval.shapes)];
  const double complexity = Complexity({interval.ends});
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
  const Interval& interval = unconfirmed_.front();
  if (!batch[0].outcomes[1].DependsOnMachine()) {
    experience_.erase(KindOf({interval.ends}, interval.shapes));
  }
  unconfirmed_.erase(unconfirmed_.begin());
}

}  // namespace setbve::inline auto_strategy

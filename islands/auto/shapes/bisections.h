#pragma once

#include <bitset>
#include <deque>

#include "absl/container/flat_hash_map.h"
#include "archive/edges/shape.h"
#include "islands/emitter.h"

namespace setbve::inline auto_strategy {

// Many bisections in flight, each between two inputs of different shapes. Where the middle shows
// a third shape, both halves are followed: that is what opens narrow windows.
class Bisections {
 public:
  explicit Bisections(const IslandContext& context)
      : context_(context), is_structured_(HasStructured(context.signature)) {}

  // Takes up a pair, evaluated and with these shapes, if it is worth the calls. `eager` takes one
  // of a kind however well known.
  void Consider(const Pair& pair, const std::array<Shape, 2>& shapes, bool eager);

  // Fills the batch with the next steps of the most promising. Pair i joins an end, whose outcome
  // is known, to a middle, which is point i. REQUIRES: size() > 0.
  void Ask(PairBatch& batch);

  // The shapes of the second inputs of those pairs.
  void Tell(const PairBatch& batch, std::span<const Shape> middles);

  size_t size() const { return waiting_.size() + active_.size(); }
  // Whether the next step is on a kind that has never been followed to its end.
  bool HasNews() const;

  // An adjacent pair of which one call was abandoned as slow, and now needs the full time limit.
  bool HasUnconfirmed() const { return !unconfirmed_.empty(); }
  void AskToConfirm(PairBatch& batch);
  void TellConfirmed(const PairBatch& batch);

 private:
  // Invariants: the two shapes differ, and `first` is the outcome of the first end.
  struct Interval {
    std::vector<Value> ends;  // Two inputs.
    std::array<Shape, 2> shapes;
    OwnedOutcome first;
    double cost = 0;
    bool is_news = false;
    bool eager = false;
    Pins pins;
  };

  struct Experience {
    uint32_t finished = 0;
    double least_complexity = 0;
  };

  // What the heap moves about, in place of the interval itself.
  struct Ticket {
    friend bool operator<(const Ticket& a, const Ticket& b) { return a.cost > b.cost; }

    double cost;
    size_t slot;
  };

  // Of the pair's outcomes, only the first is read.
  void Add(const Pair& ends, const std::array<Shape, 2>& shapes, bool eager);
  // Takes over the slot.
  void Enqueue(size_t slot);
  void Release(size_t slot);
  void ChooseActive(size_t most);
  void Halve(size_t slot, const Pair& step, const Shape& shape);
  void Finish(const Interval& interval);
  double Complexity(const Pair& ends) const;
  static uint64_t KindOf(const Pair& ends, const std::array<Shape, 2>& shapes);
  size_t OutlineSlot(const std::array<Shape, 2>& shapes) const;

  IslandContext context_;
  bool is_structured_;
  std::vector<Ticket> waiting_;  // A heap, with the cheapest on top.
  std::deque<Interval> slots_;   // They are reused, so that a step allocates nothing.
  std::vector<size_t> free_slots_;
  std::vector<size_t> active_;  // The slots that are taking steps, and are not in the heap.
  std::vector<size_t> asked_;
  std::vector<Value> half_;
  std::vector<Interval> unconfirmed_;
  absl::flat_hash_map<uint64_t, Experience> experience_;
  // By kind, how often a third shape lay between the two. A count that wraps starts afresh.
  std::vector<uint8_t> splits_ = std::vector<uint8_t>(1 << 17);
  std::array<float, 1021> finished_by_outline_{};
  std::bitset<1021> bounded_outlines_;  // Those that have been at an end of a finished interval.
};

}  // namespace setbve::inline auto_strategy

#pragma once

#include <bitset>

#include "absl/container/flat_hash_map.h"
#include "archive/edges/shape.h"
#include "islands/emitter.h"

namespace setbve::inline auto_strategy {

// Many bisections in flight, each between two inputs of different shapes. Where the middle shows
// a third shape, both halves are followed: that is what opens narrow windows.
class Bisections {
 public:
  explicit Bisections(const IslandContext& context) : context_(context) {}

  // Takes up a pair, evaluated and with these shapes, if it is worth the calls. `eager` takes one
  // of a kind however well known.
  void Consider(const Pair& pair, const std::array<Shape, 2>& shapes, bool eager);

  // Writes the next step of the most promising, at most `most`, at the start of the batch.
  // Returns how many.
  size_t Ask(PairBatch& batch, size_t most);

  // The shapes of the second inputs of those pairs.
  void Tell(const PairBatch& batch, std::span<const Shape> middles);

  size_t size() const { return waiting_.size(); }
  // Whether the next step is on a kind that has never been followed to its end.
  bool HasNews() const { return !waiting_.empty() && slots_[waiting_.front().slot].is_news; }

  // An adjacent pair of which one call was abandoned as slow, and now needs the full time limit.
  bool HasUnconfirmed() const { return !unconfirmed_.empty(); }
  void AskToConfirm(PairBatch& batch);
  void TellConfirmed(const PairBatch& batch);

 private:
  struct Interval {
    std::vector<Value> ends;  // Two inputs.
    std::array<Shape, 2> shapes;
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

  void Add(Interval interval);
  void Enqueue(Interval interval);
  void Halve(Interval interval, Input middle, const Shape& shape);
  void Finish(const Interval& interval);
  double Complexity(const Interval& interval) const;
  uint64_t KindOf(const Interval& interval) const;
  size_t OutlineSlot(const std::array<Shape, 2>& shapes) const;
  void WriteMiddle(const Interval& interval, std::span<Value> middle);

  IslandContext context_;
  std::vector<Ticket> waiting_;  // A heap, with the cheapest on top.
  std::vector<Interval> slots_;
  std::vector<size_t> free_slots_;
  std::vector<Interval> asked_;
  std::vector<Interval> unconfirmed_;
  absl::flat_hash_map<uint64_t, Experience> experience_;
  // By kind, how often a third shape lay between the two. A count that wraps starts afresh.
  std::vector<uint8_t> splits_ = std::vector<uint8_t>(1 << 17);
  std::array<float, 1021> finished_by_outline_{};
  std::bitset<1021> bounded_outlines_;  // Those that have been at an end of a finished interval.
};

}  // namespace setbve::inline auto_strategy

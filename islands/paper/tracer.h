#pragma once

#include <deque>
#include <mutex>

#include "islands/paper/population.h"

namespace setbve::inline paper_strategies {

// The Tracer's tasks. Islands take turns at them, first in, first out, so every candidate gets an
// equal share of the phase whatever the number of threads. Any thread may call Swap.
class TraceQueue {
 public:
  explicit TraceQueue(std::span<Population> populations) {
    for (Population& population : populations) waiting_.push_back(&population);
  }

  // Hands back a population, if any, for the one that has waited longest.
  Population* Swap(Population* done) {
    const std::lock_guard lock(mutex_);
    if (done != nullptr) waiting_.push_back(done);
    Population* const next = waiting_.front();
    waiting_.pop_front();
    return next;
  }

 private:
  std::mutex mutex_;
  std::deque<Population*> waiting_;
};

// One island's part in the paper's Tracer. The queue has a population for every island.
class Tracer final : public Emitter {
 public:
  Tracer(const IslandContext& context, TraceQueue& queue)
      : random_(context.random), mutation_(context.signature), queue_(queue) {}

  void Ask(PairBatch& batch) override {
    if (current_ == nullptr || current_->pairs_tried() >= turn_ends_) {
      current_ = queue_.Swap(current_);
      // Turns lengthen, so that a short phase is still shared and a long one seldom locks.
      turn_ends_ =
          current_->pairs_tried() + std::max(Population::kSize, current_->pairs_tried() / 16);
    }
    current_->Ask(batch, mutation_, random_);
  }

  void Tell(const PairBatch& batch, const Feedback& feedback) override {
    current_->Tell(batch, feedback.pds, random_);
  }

  // Only the final populations are offered.
  Handling handling() const override { return {.offers = false}; }

 private:
  Random& random_;
  Mutation mutation_;
  TraceQueue& queue_;
  Population* current_ = nullptr;
  uint64_t turn_ends_ = 0;
};

}  // namespace setbve::inline paper_strategies

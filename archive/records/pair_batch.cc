#include "archive/records/pair_batch.h"

namespace setbve::inline records {

void PairBatch::Resize(size_t count) {
  size_ = room_ = count;
  points_ = 2 * count;
  known_.clear();
  nearness_.assign(count, Nearness::kUnknown);
  if (ends_.size() < count) {
    ends_.resize(count);
    values_.resize(3 * count * arity_);
    rows_.resize(2 * count * arity_);
  }
  for (Point pair = 0; pair < count; ++pair) ends_[pair] = {2 * pair, 2 * pair + 1};
}

void PairBatch::Clear() {
  size_ = points_ = 0;
  known_.clear();
}

size_t PairBatch::Evaluate(absl::FunctionRef<size_t(std::span<const Value>, Outcomes&)> call) {
  const size_t unknown = points_ - known_.size();
  outcomes_.Reset(unknown);
  const size_t calls = call(values().first(unknown * arity_), outcomes_);
  for (const Outcome& outcome : known_) outcomes_.Append(outcome);
  return calls;
}

const Value* PairBatch::SideBySide(size_t pair) const {
  Value* const row = &rows_[2 * pair * arity_];
  const auto [first, second] = ends_[pair];
  for (size_t i = 0; i < arity_; ++i) {
    row[i] = values_[first * arity_ + i];
    row[arity_ + i] = values_[second * arity_ + i];
  }
  return row;
}

}  // namespace setbve::inline records

#include "islands/auto/cells/refiner.h"

namespace setbve::inline auto_strategy {
namespace {

// Variants go to the two inputs by turns: 3 give 6 pairs for 5 calls, and 7 give 20 for 9. While
// many pairs win, their parents are soon outdated, and small families do better.
constexpr size_t kFewVariants = 3;
constexpr size_t kManyVariants = 7;
constexpr double kManyWins = 0.1;
constexpr size_t kMostImprovers = 1024;

}  // namespace

void Refiner::Ask(PairBatch& batch) {
  const size_t variants = win_rate_ > kManyWins ? kFewVariants : kManyVariants;
  const size_t new_pairs_in_family = (1 + variants / 2) * (1 + (variants + 1) / 2) - 1;
  drawn_.Resize((batch.size() + new_pairs_in_family - 1) / new_pairs_in_family);
  const bool has_improvers =
      improvers_.size() >= drawn_.values().size() && TakePairs(improvers_, drawn_);
  // Most cells hold far-apart inputs, so other parents mostly come by a contest of PDs.
  if (!has_improvers && !parents_.Draw(drawn_, 1 + random_.Below(3))) {
    return first_parents_.Ask(batch);
  }
  batch.Clear();
  for (size_t i = 0; i < drawn_.size() && !batch.IsFull(); ++i) {
    AddFamily(batch, drawn_.values(i), drawn_.values(drawn_.size() - 1 - i), variants);
  }
}

void Refiner::AddFamily(PairBatch& batch, std::span<Value> parent, Input donor, size_t variants) {
  const bool is_new = moves_.ChangePair(parent, donor);
  const auto add_copy_of = [&](size_t side) { return batch.AddPoint(Pair{parent}.input(side)); };
  // By input: its own point, and then its variants.
  std::array<std::array<PairBatch::Point, 1 + kManyVariants>, 2> points = {
      {{add_copy_of(0)}, {add_copy_of(1)}}};
  std::array<size_t, 2> counts = {1, 1};
  if (is_new) batch.Join(points[0][0], points[1][0]);
  for (size_t made = 0, side = random_.Below(2); made < variants && !batch.IsFull();
       ++made, side = 1 - side) {
    const PairBatch::Point variant = points[side][counts[side]++] = add_copy_of(side);
    moves_.ChangeInput(batch.input(variant), Pair{parent}.input(1 - side), donor);
    for (size_t other = 0; other < counts[1 - side] && !batch.IsFull(); ++other) {
      batch.Join(points[1 - side][other], variant);
    }
  }
}

void Refiner::Tell(const PairBatch& batch, const Feedback& feedback) {
  win_rate_ +=
      (static_cast<double>(feedback.wins.size()) / static_cast<double>(batch.size()) - win_rate_) /
      64;
  for (const Feedback::Win& win : feedback.wins) {
    if (win.beaten_pd == kVacant || win.IsMarginal()) continue;
    const std::span<const Value> values = batch[win.pair].values;
    if (improvers_.size() == kMostImprovers * values.size()) return;
    improvers_.insert(improvers_.end(), values.begin(), values.end());
  }
}

}  // namespace setbve::inline auto_strategy

#include "islands/parents.h"

#include <algorithm>

namespace setbve {
namespace {

// Enough to hide the memory's latency, and few enough that a batch comes from several shards.
constexpr size_t kBroodSize = 64;

}  // namespace

std::vector<Shard*> HomeShards(const Grid& grid, size_t island, size_t islands) {
  std::vector<Shard*> shards;
  for (size_t i = island; i < grid.stripes(); i += islands) shards.push_back(&grid.shard(i));
  return shards;
}

Parents::Parents(const Habitat& habitat, const Grid& grid)
    : grid_(grid),
      random_(habitat.random),
      home_(HomeShards(grid, habitat.island, habitat.islands)) {}

std::optional<double> Parents::Weigh(std::span<Shard* const> shards) {
  const auto sum_up = [&](auto weight_of) {
    totals_.resize(shards.size());
    double total = 0;
    for (size_t i = 0; i < shards.size(); ++i) totals_[i] = total += weight_of(i);
    return total;
  };
  if (grid_.selection() != Selection::kUniform) {
    std::vector<Weights> weights;
    Weights all;
    for (const Shard* shard : shards) all.Add(weights.emplace_back(shard->TotalWeights()));
    const auto above_least = [&](size_t i) { return std::max(weights[i].Above(all.least), 0.0); };
    // What is left of equal weights is rounding.
    if (all.count > 0 && sum_up(above_least) > 1e-12 * std::abs(all.sum)) return all.least;
  }
  sum_up([&](size_t i) { return static_cast<double>(shards[i]->size()); });
  return std::nullopt;
}

bool Parents::Draw(PairBatch& batch, size_t rivals) {
  broods_.clear();
  std::span<Shard* const> shards = home_;
  std::optional<double> floor = Weigh(shards);
  if (totals_.back() == 0) {
    if (all_.empty()) all_ = HomeShards(grid_, 0, 1);
    shards = all_;
    floor = Weigh(shards);
    if (totals_.back() == 0) return false;
  }
  parents_.resize(batch.size());
  const size_t width = 2 * batch.arity();
  const size_t brood_size = std::clamp<size_t>(batch.size() / 4, 1, kBroodSize);
  for (size_t start = 0; start < batch.size(); start += brood_size) {
    const auto chosen = std::ranges::lower_bound(totals_, (1 - random_.Unit()) * totals_.back());
    const Brood& brood = broods_.emplace_back(
        Brood{shards[chosen - totals_.begin()], start, std::min(brood_size, batch.size() - start)});
    brood.shard->Draw(floor, rivals, random_, std::span(parents_).subspan(start, brood.size),
                      batch.values().subspan(start * width, brood.size * width));
  }
  return true;
}

void Parents::Reward(std::span<const Admission> children) {
  if (grid_.selection() != Selection::kCuriosity) return;
  for (const auto& [shard, start, size] : broods_) {
    shard->Reward(std::span(parents_).subspan(start, size), children.subspan(start, size));
  }
}

}  // namespace setbve

#include "islands/parents.h"

#include <algorithm>

namespace setbve::inline islands {
namespace {

// Enough to hide the memory's latency, and few enough that a batch comes from several shards.
constexpr size_t kParentsPerLock = 64;

// A borrowed batch serves once more for every this many pairs in it. The small batches of a slow
// subject are thus always fresh.
constexpr size_t kPairsPerReuse = 8;

constexpr double kShortParent = 160;  // The complexity of two texts of about 24 characters.

}  // namespace

std::vector<Shard*> HomeShards(const Grid& grid, size_t island, size_t islands) {
  std::vector<Shard*> shards;
  for (size_t i = island; i < grid.stripes(); i += islands) shards.push_back(&grid.shard(i));
  return shards;
}

Parents::Parents(const IslandContext& context, const Grid& grid)
    : signature_(context.signature),
      is_structured_(HasStructured(context.signature)),
      grid_(grid),
      random_(context.random),
      home_(HomeShards(grid, context.island, context.islands)) {}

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
  draws_.clear();
  return DrawFrom(home_, batch, rivals) || Borrow(batch, rivals);
}

// Homes are empty when few shards hold anything, so all the islands would queue for those few.
bool Parents::Borrow(PairBatch& batch, size_t rivals) {
  if (reuses_left_ > 0) {
    --reuses_left_;
    const size_t width = 2 * batch.arity();
    for (size_t i = 0; i < batch.size(); ++i) {
      const size_t parent = random_.Below(borrowed_.size() / width);
      std::copy_n(&borrowed_[parent * width], width, batch.values(i).begin());
    }
    return true;
  }
  if (all_.empty()) all_ = HomeShards(grid_, 0, 1);
  if (!DrawFrom(all_, batch, rivals)) return false;
  draws_.clear();  // Their curiosity is for their own island to change.
  borrowed_.assign(batch.values().begin(), batch.values().end());
  reuses_left_ = batch.size() / kPairsPerReuse;
  return true;
}

bool Parents::DrawFrom(std::span<Shard* const> shards, PairBatch& batch, size_t rivals) {
  const std::optional<double> floor = Weigh(shards);
  if (totals_.back() == 0) return false;
  parents_.resize(batch.size());
  const size_t width = 2 * batch.arity();
  const size_t per_lock = std::clamp<size_t>(batch.size() / 4, 1, kParentsPerLock);
  for (size_t start = 0; start < batch.size(); start += per_lock) {
    const auto chosen = std::ranges::lower_bound(totals_, (1 - random_.Unit()) * totals_.back());
    const ShardDraw& draw = draws_.emplace_back(ShardDraw{
        shards[chosen - totals_.begin()], start, std::min(per_lock, batch.size() - start)});
    draw.shard->Draw(floor, rivals, random_, std::span(parents_).subspan(start, draw.size),
                     batch.values().subspan(start * width, draw.size * width));
    if (is_structured_) PassOverLongOnes(draw, batch);
  }
  return true;
}

// Half the cells hold long values, which would take nearly all the time. So a long parent mostly
// gives its turn to the one before it.
void Parents::PassOverLongOnes(const ShardDraw& draw, PairBatch& batch) {
  const auto size = [&](size_t parent) {
    double total = 0;
    for (size_t i = 0; i < 2 * signature_.size(); ++i) {
      if (!IsStructured(signature_[i % signature_.size()].type)) continue;
      total += HandleFacts(batch.values(parent)[i]).complexity;
    }
    return total;
  };
  for (size_t i = draw.start + 1; i < draw.start + draw.size; ++i) {
    const double excess = size(i) / std::max(kShortParent, size(i - 1));
    if (random_.Unit() * excess * excess <= 1) continue;
    parents_[i] = parents_[i - 1];
    std::ranges::copy(batch.values(i - 1), batch.values(i).begin());
  }
}

void Parents::Reward(std::span<const Admission> children) {
  if (grid_.selection() != Selection::kCuriosity) return;
  for (const auto& [shard, start, size] : draws_) {
    shard->Reward(std::span(parents_).subspan(start, size), children.subspan(start, size));
  }
}

}  // namespace setbve::inline islands

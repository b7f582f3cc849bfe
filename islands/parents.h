#pragma once

#include "islands/emitter.h"

namespace setbve::inline islands {

// The shards that an island draws from and ranks. Every shard is home to exactly one island.
std::vector<Shard*> HomeShards(const Grid& grid, size_t island, size_t islands);

// Draws an island's parents from its home shards, or from others' while its own are empty.
class Parents {
 public:
  Parents(const IslandContext& context, const Grid& grid);

  // Overwrites the batch's inputs with parents'. False if the whole grid is empty.
  // See Shard::Draw for `rivals`.
  bool Draw(PairBatch& batch, size_t rivals = 1);

  // Tells the last parents what became of their children.
  void Reward(std::span<const Admission> children);

 private:
  // Parents that came from one shard, under one lock.
  struct ShardDraw {
    Shard* shard;
    size_t start;
    size_t size;
  };

  bool DrawFrom(std::span<Shard* const> shards, PairBatch& batch, size_t rivals);
  bool Borrow(PairBatch& batch, size_t rivals);

  // Fills `totals_` for these shards, and returns the floor to take from each weight, unless
  // selection is uniform or all weights are equal.
  std::optional<double> Weigh(std::span<Shard* const> shards);

  void PassOverLongOnes(const ShardDraw& draw, PairBatch& batch);

  const Signature& signature_;
  bool is_structured_;
  const Grid& grid_;
  Random& random_;
  std::vector<Shard*> home_;
  std::vector<Shard*> all_;
  std::vector<double> totals_;  // Running sums of the shards' weights.
  std::vector<Parent> parents_;
  std::vector<ShardDraw> draws_;
  std::vector<Value> borrowed_;
  size_t reuses_left_ = 0;
};

}  // namespace setbve::inline islands

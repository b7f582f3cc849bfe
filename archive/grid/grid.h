// A sparse map from key to the best pair offered for it, striped over shards. Any thread may
// call any method.
#pragma once

#include <memory>
#include <vector>

#include "archive/grid/shard.h"

namespace setbve::inline grid {

class Grid {
 public:
  Grid(size_t stripes, absl::FunctionRef<ShardSetup(size_t stripe)> setup_of)
      : selection_(setup_of(0).selection) {
    for (size_t i = 0; i < stripes; ++i) shards_.push_back(std::make_unique<Shard>(setup_of(i)));
  }

  Selection selection() const { return selection_; }
  size_t stripes() const { return shards_.size(); }
  Shard& shard(size_t i) const { return *shards_[i]; }

  const Shard& ShardOf(Key key) const { return *shards_[StripeOf(key)]; }
  Shard& ShardOf(Key key) { return *shards_[StripeOf(key)]; }

  double ScoreAt(Key key) const { return ShardOf(key).ScoreAt(key); }
  Admission Offer(const Record& record, Need need) {
    return ShardOf(record.key).Offer(record, need);
  }
  Admission Merge(const Record& record, Stamp stamp = Stamp::kNow) {
    return ShardOf(record.key).Merge(record, stamp);
  }

  // See Shard::ForEach.
  void ForEach(RecordVisitor visit, Epoch since = 0) const {
    for (const auto& shard : shards_) shard->ForEach(since, visit, [] {});
  }

  size_t size() const {
    size_t total = 0;
    for (const auto& shard : shards_) total += shard->size();
    return total;
  }

  GridStats Stats() const {
    GridStats total;
    for (const auto& shard : shards_) total.Add(shard->Stats());
    return total;
  }

 private:
  // The key's high bits pick the shard, and its low bits the bucket there.
  size_t StripeOf(Key key) const { return High(Steps{key} * shards_.size()); }

  Selection selection_;
  std::vector<std::unique_ptr<Shard>> shards_;
};

}  // namespace setbve::inline grid

#pragma once

#include "islands/paper/sampler.h"
#include "suts/values/variation.h"

namespace setbve::inline paper_strategies {

// Pairs each of an island's share of the user's seeds with its neighbours and with the next seed.
class Seeder final : public Emitter {
 public:
  explicit Seeder(const IslandContext& context)
      : context_(context),
        free_(FreeArguments(context.signature)),
        afterwards_(context, Sampling::kCompatible) {}

  uint64_t PairsInAll() const {
    return (SeedCount() + context_.islands - 1 - context_.island) / context_.islands *
           PairsPerSeed();
  }

  void Ask(PairBatch& batch) override {
    if (next_ == PairsInAll()) return afterwards_.Ask(batch);  // For pairs that went unanswered.
    batch.Resize(std::min<uint64_t>(batch.size(), PairsInAll() - next_));
    const size_t arity = batch.arity();
    for (size_t i = 0; i < batch.size(); ++i, ++next_) {
      const size_t seed = context_.island + next_ / PairsPerSeed() * context_.islands;
      const size_t variant = next_ % PairsPerSeed();
      const bool neighbour = variant < 2 * free_.size();
      const std::span<Value> pair = batch.values(i);
      std::copy_n(&context_.seeds[seed * arity], arity, pair.begin());
      std::copy_n(&context_.seeds[(neighbour ? seed : seed + 1) % SeedCount() * arity], arity,
                  &pair[arity]);
      if (!neighbour) continue;
      const size_t position = free_[variant / 2];
      const Argument& argument = context_.signature[position];
      pair[arity + position] = IsStructured(argument.type)
                                   ? Neighbour(argument, pair[position], context_.random)
                                   : argument.Step(pair[position], 1, variant % 2 == 0);
    }
  }

  Handling handling() const override {
    return {.seeks_kinds = true, .urgency = Urgency::kClosingIn};
  }

 private:
  size_t SeedCount() const { return context_.seeds.size() / context_.signature.size(); }
  size_t PairsPerSeed() const { return 2 * free_.size() + 1; }

  IslandContext context_;
  std::vector<size_t> free_;
  Sampler afterwards_;
  uint64_t next_ = 0;
};

}  // namespace setbve::inline paper_strategies

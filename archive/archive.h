// Everything that a run has found. Any thread may call any method.
#pragma once

#include <map>

#include "archive/grid/grid.h"

namespace setbve::inline archive {

// The grids. Run files use these numbers.
enum class Source {
  kArchive = 0,  // A pair for each cell, scored by PD.
  kTrace = 1,    // Pairs along boundaries.
  kKind = 2,     // Adjacent pairs for each kind of boundary, scored by simplicity.
  kNote = 3,     // Facts about the kinds' pairs; see kinds/notes.h.
  kProfile = 4,  // Calls around the best boundaries; see kinds/profile.h.
};
inline constexpr std::array kSources = {Source::kArchive, Source::kTrace, Source::kKind,
                                        Source::kNote, Source::kProfile};

// The grids of the pairs that the search has found, which are the ones that users see.
inline constexpr std::array kPairSources = {Source::kArchive, Source::kTrace, Source::kKind};
inline constexpr Names<Source, 3> kSourceNames = {"archive", "trace", "kind"};

// All but the cells, which are many.
inline constexpr std::array kBoundarySources = {Source::kKind, Source::kNote, Source::kProfile,
                                                Source::kTrace};

class Archive {
 public:
  // `homes` has the NUMA node of each island, if they have any. Its home shards are put there.
  explicit Archive(size_t arity, size_t islands = 1, Selection selection = Selection::kUniform,
                   size_t memory_limit = Ledger::kUnlimited, std::span<const int> homes = {})
      : arity_(arity),
        ledger_(memory_limit),
        grids_{MakeGrid(islands * StripesPerIsland(islands), selection, homes),
               MakeGrid(islands, Selection::kUniform, homes),
               MakeGrid(islands, Selection::kUniform, homes),
               MakeGrid(1, Selection::kUniform, homes), MakeGrid(1, Selection::kUniform, homes)} {}

  Grid& operator[](Source source) { return grids_[static_cast<size_t>(source)]; }
  const Grid& operator[](Source source) const { return grids_[static_cast<size_t>(source)]; }
  Grid& cells() { return (*this)[Source::kArchive]; }
  const Grid& cells() const { return (*this)[Source::kArchive]; }

  size_t arity() const { return arity_; }
  const Ledger& ledger() const { return ledger_; }

  // Whatever a scan that starts after this call misses, a later scan since the result shows.
  Epoch NextEpoch() { return ++epoch_; }

 private:
  // Enough that two islands seldom want one lock, and few enough that they stay in the cache.
  static size_t StripesPerIsland(size_t islands) { return islands < 16 ? 8 : 4; }

  Grid MakeGrid(size_t stripes, Selection selection, std::span<const int> homes) {
    return {stripes, [&](size_t stripe) {
              const int node = homes.empty() ? Arena::kAnyNode : homes[stripe % homes.size()];
              Arena& arena = arenas_.try_emplace(node, ledger_, node).first->second;
              return ShardSetup{arity_, selection, arena, epoch_};
            }};
  }

  size_t arity_;
  std::atomic<Epoch> epoch_ = 0;
  Ledger ledger_;
  std::map<int, Arena> arenas_;  // By node.
  std::array<Grid, kSources.size()> grids_;
};

}  // namespace setbve::inline archive

#pragma once

#include <memory>

#include "absl/container/flat_hash_map.h"
#include "islands/emitter.h"
#include "suts/values/leaves.h"

namespace setbve::inline auto_strategy {

// One watched call.
struct Sighting {
  std::vector<Value> input;
  Path path;
  double complexity = 0;
  Pins pins;
};
using SightingPtr = std::shared_ptr<const Sighting>;

// What an island has learnt of a subject's conditions, and so where it should look next.
class Routes {
 public:
  // What is known of one branch.
  struct Junction {
    Branch branch;
    std::optional<Condition> condition;
    unsigned ways = 0;    // A bit for each Way that it has gone.
    unsigned movers = 0;  // A bit for each argument that has been seen to move its gap.
    double attempts = 0;
    double score = 0;  // Of its best edge.
    SightingPtr best;  // One side of that edge.
    SightingPtr closest;
    SightingPtr latest;
  };

  struct Target {
    SightingPtr from;
    Branch branch;
  };

  explicit Routes(const IslandContext& context)
      : context_(context), has_sequence_(HasSequence(context.signature)) {}

  // Returns whether a branch went a new way.
  bool Observe(const SightingPtr& sighting);

  // Null if there were too many to keep it. Valid until the next Observe.
  Junction* Find(Branch branch);

  bool empty() const { return junctions_.empty(); }

  // These favour the user's own conditions, the little tried, and those with no effect shown yet.
  // There is at least one.
  Target DrawByBranch();
  Target DrawByRoute();
  const SightingPtr& DrawSighting();

 private:
  struct Route {
    SightingPtr simplest;
    double uses = 0;
  };

  bool Pass(const SightingPtr& sighting, const Passage& passage, bool is_new_route);

  const IslandContext& context_;
  bool has_sequence_;
  std::vector<Junction> junctions_;
  std::vector<Route> routes_;
  absl::flat_hash_map<uint64_t, size_t> junction_places_;
  absl::flat_hash_map<uint64_t, size_t> route_places_;
};

}  // namespace setbve::inline auto_strategy

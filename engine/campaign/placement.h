// Which islands go on which NUMA node.
//
// An island is bound to a node, and never to a core. So the kernel still spreads the threads of
// several runs over a node's cores.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace setbve::inline campaign {

struct NumaNode {
  static constexpr int kUnknown = -1;

  int id = kUnknown;  // As oneTBB numbers it.
  size_t cpus = 0;    // Those that this process may use.
};

// Islands with consecutive numbers, on one node.
struct Berth {
  int node = NumaNode::kUnknown;
  size_t first = 0;
  size_t size = 0;
};

// In proportion to the nodes' CPUs. Ties go to the nodes from `turn` on, so that runs which differ
// in it do not all crowd the first. Fewer islands than nodes are left to the kernel.
std::vector<Berth> PlaceIslands(std::span<const NumaNode> nodes, size_t islands, size_t turn);

}  // namespace setbve::inline campaign

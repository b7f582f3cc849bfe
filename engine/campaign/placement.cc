#include "engine/campaign/placement.h"

#include <algorithm>

namespace setbve::inline campaign {

std::vector<Berth> PlaceIslands(std::span<const NumaNode> nodes, size_t islands, size_t turn) {
  if (nodes.size() < 2 || islands < nodes.size()) return {{.size = islands}};
  std::vector<size_t> sizes(nodes.size());
  const auto load_with_one_more = [&](size_t node) {
    return static_cast<double>(sizes[node] + 1) / static_cast<double>(nodes[node].cpus);
  };
  for (size_t island = 0; island < islands; ++island) {
    size_t best = turn % nodes.size();
    for (size_t i = 1; i < nodes.size(); ++i) {
      const size_t node = (turn + i) % nodes.size();
      if (load_with_one_more(node) < load_with_one_more(best)) best = node;
    }
    ++sizes[best];
  }
  std::vector<Berth> berths;
  for (size_t node = 0, first = 0; node < nodes.size(); first += sizes[node++]) {
    if (sizes[node] > 0) berths.push_back({nodes[node].id, first, sizes[node]});
  }
  return berths;
}

}  // namespace setbve::inline campaign

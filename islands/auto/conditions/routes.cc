#include "islands/auto/conditions/routes.h"

#include <cmath>

#include "archive/edges/keeping.h"
#include "archive/edges/notes.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kMostJunctions = 4096;
constexpr size_t kMostRoutes = 1024;
constexpr int kContestants = 6;

// The later turns of a loop over a text or a list seldom differ from the first.
double CostOfTrying(const Routes::Junction& junction, bool has_sequence) {
  const bool is_own = junction.condition && junction.condition->is_own;
  const bool is_settled = junction.score >= kShowsAnEffect;
  const bool is_changed = junction.condition && junction.condition->is_changed;
  return (is_changed ? 0.125 : 1) * (junction.attempts + 2) *
         (junction.branch.turn * (has_sequence ? 4 : 1) + 4) * (is_own ? 1 : 6) *
         (is_settled ? 4 : 1);
}

// The cheapest of a few random places.
template <typename Cost>
size_t Contest(size_t size, Random& random, Cost cost) {
  size_t best = random.Below(size);
  for (int i = 1; i < kContestants; ++i) {
    const size_t rival = random.Below(size);
    if (cost(rival) < cost(best)) best = rival;
  }
  return best;
}

}  // namespace

bool Routes::Observe(const SightingPtr& sighting) {
  const auto known = route_places_.find(sighting->path.route());
  const bool is_new = known == route_places_.end();
  bool news = false;
  for (const Passage& passage : sighting->path.passages()) news |= Pass(sighting, passage, is_new);
  if (!is_new) {
    SightingPtr& simplest = routes_[known->second].simplest;
    if (sighting->complexity < simplest->complexity) simplest = sighting;
    return news;
  }
  size_t place = routes_.size();
  if (place < kMostRoutes) {
    routes_.emplace_back();
  } else {
    place = context_.random.Below(kMostRoutes);
    if (!news && routes_[place].uses == 0) return false;
    route_places_.erase(routes_[place].simplest->path.route());
  }
  routes_[place] = {sighting};
  route_places_[sighting->path.route()] = place;
  return news;
}

bool Routes::Pass(const SightingPtr& sighting, const Passage& passage, bool is_new_route) {
  Junction* junction = Find(passage.branch);
  if (junction == nullptr) {
    if (junctions_.size() == kMostJunctions) return false;
    junction_places_[passage.branch.id()] = junctions_.size();
    junction = &junctions_.emplace_back(
        Junction{.branch = passage.branch,
                 .condition = context_.watched->describe(passage.branch.site),
                 .closest = sighting});
  }
  if (is_new_route) junction->latest = sighting;
  const unsigned way = 1U << static_cast<unsigned>(passage.way);
  // Only a branch that has yet to turn needs its nearest miss, which is dear to look up.
  if (junction->ways == way &&
      std::abs(passage.gap) < std::abs(junction->closest->path.Find(passage.branch)->gap)) {
    junction->closest = sighting;
  }
  if ((junction->ways & way) != 0) return false;
  junction->ways |= way;
  if (junction->condition) {
    KeepWay(context_.archive, *junction->condition, passage.way, sighting->input);
  }
  return true;
}

Routes::Junction* Routes::Find(Branch branch) {
  const auto found = junction_places_.find(branch.id());
  return found == junction_places_.end() ? nullptr : &junctions_[found->second];
}

Routes::Target Routes::DrawByBranch() {
  Random& random = context_.random;
  Junction& junction = junctions_[Contest(junctions_.size(), random, [&](size_t i) {
    return CostOfTrying(junctions_[i], has_sequence_);
  })];
  ++junction.attempts;
  if (junction.best && !random.OneIn(4)) return {junction.best, junction.branch};
  return {junction.latest && random.Coin() ? junction.latest : junction.closest, junction.branch};
}

Routes::Target Routes::DrawByRoute() {
  const SightingPtr& from = DrawSighting();
  const std::vector<Passage>& passages = from->path.passages();
  if (passages.empty()) return DrawByBranch();
  const Branch branch =
      passages[Contest(passages.size(), context_.random, [&](size_t i) {
        const Junction* const junction = Find(passages[i].branch);
        return junction == nullptr ? INFINITY : CostOfTrying(*junction, has_sequence_);
      })].branch;
  if (Junction* const junction = Find(branch); junction != nullptr) ++junction->attempts;
  return {from, branch};
}

const SightingPtr& Routes::DrawSighting() {
  // A longer route has more branches to try.
  Route& route = routes_[Contest(routes_.size(), context_.random, [&](size_t i) {
    const auto length = static_cast<double>(routes_[i].simplest->path.passages().size());
    return (routes_[i].uses + 1) / std::min(length + 1, 16.0);
  })];
  ++route.uses;
  return route.simplest;
}

}  // namespace setbve::inline auto_strategy

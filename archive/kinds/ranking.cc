#include "archive/kinds/ranking.h"

#include <cmath>
#include <queue>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "archive/grid/leaders.h"
#include "archive/kinds/candidate.h"

namespace setbve {
namespace {

// Costs add up, and the lowest comes first. One point is about one step down the order below.
double CostOfChange(const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const Validity validity = edge.pair.validity();
  if (edge.change == Change::kDigits) return 14;
  if (edge.change == Change::kFine) return 5.5;
  if (edge.change == Change::kBreak) return candidate.is_stair ? 7 : 4;
  if (edge.outcome(0).sort == Sort::kFault || edge.outcome(1).sort == Sort::kFault) {
    return validity == Validity::kValidError ? -4 : 1;
  }
  if (validity != Validity::kErrorError) return validity == Validity::kValidError ? 0.5 : 2;
  return edge.shapes[0].outline != edge.shapes[1].outline ? 5 : 6.5;
}

double OwnCost(const Candidate& candidate) {
  double wordiness = 0;  // Long results combine what short ones have shown.
  for (const Outcome& outcome : candidate.edge.pair.outcomes) {
    if (!outcome.IsError()) {
      wordiness += std::sqrt(static_cast<double>(std::ranges::count(outcome.text, ' ')));
    }
  }
  const bool has_no_error = candidate.edge.pair.validity() == Validity::kValidValid;
  const bool mirrored = candidate.edge.position() < 0 && has_no_error;
  const double suspicion = std::max(candidate.ends_narrow_window ? 3.0 : 0,
                                    candidate.symptom != Symptom::kNone ? 2.5 : 0);
  return CostOfChange(candidate) + 0.6 * std::sqrt(candidate.complexity) + 0.4 * wordiness +
         (mirrored ? 0.7 : 0) - candidate.pd +
         (candidate.follows_wrap && has_no_error ? 5 : -suspicion);
}

// What the kinds chosen so far have shown. Each repeat of it makes a candidate cost more.
class Shown {
 public:
  double Cost(const Candidate& candidate) const {
    const Edge& edge = candidate.edge;
    const auto [rarer, commoner] =
        std::minmax({Times(Behaviour(edge, 0)), Times(Behaviour(edge, 1))});
    return OwnCost(candidate) + 0.9 * rarer + 0.2 * commoner + 0.8 * Times(edge.OutlineKind()) +
           Times(Unordered(edge)) +
           0.5 * std::min(Times(HashInput(edge.input(0))), Times(HashInput(edge.input(1))));
  }

  void Add(const Edge& edge) {
    for (const uint64_t feature :
         {Behaviour(edge, 0), Behaviour(edge, 1), edge.OutlineKind(), Unordered(edge),
          HashInput(edge.input(0)), HashInput(edge.input(1))}) {
      ++counts_[feature];
    }
  }

 private:
  static uint64_t Behaviour(const Edge& edge, size_t side) { return edge.shapes[side].coarse; }
  static uint64_t Unordered(const Edge& edge) {
    return HashOf(edge.change, edge.shapes[0].coarse + edge.shapes[1].coarse);
  }

  double Times(uint64_t feature) const {
    const auto found = counts_.find(feature);
    return found == counts_.end() ? 0 : std::log2(1 + found->second);
  }

  absl::flat_hash_map<uint64_t, int> counts_;
};

struct Group {
  const Candidate* leader;
  std::vector<const Candidate*> relatives;
};

// Each candidate leads a group or joins the first that it is a near-copy of. So a leader is the
// simplest of its family, among those with the strongest change.
std::vector<Group> FoldNearCopies(std::span<const Candidate> candidates) {
  std::vector<Group> groups;
  absl::flat_hash_map<uint64_t, size_t> owners;
  for (const Change change : {Change::kCoarse, Change::kBreak, Change::kFine, Change::kDigits}) {
    for (const Candidate& candidate : candidates) {
      if (candidate.edge.change != change) continue;
      const std::vector<uint64_t>& families = candidate.families;
      const auto owned =
          std::ranges::find_if(families, [&](uint64_t family) { return owners.contains(family); });
      const size_t owner = owned == families.end() ? groups.size() : owners[*owned];
      if (owner == groups.size()) {
        groups.push_back({&candidate});
      } else if (!candidate.follows_wrap) {
        groups[owner].relatives.push_back(&candidate);
      }
      // A coarse kind follows its simplest pair, wherever that has gone, and so does a check.
      size_t claimed = families.size();
      if (groups[owner].leader != &candidate &&
          candidate.edge.pair.validity() != Validity::kValidError) {
        claimed = change == Change::kCoarse ? 1 : 0;
      }
      for (const uint64_t family : std::span(families).first(claimed)) {
        owners.emplace(family, owner);
      }
    }
  }
  return groups;
}

// Picks the cheapest group again and again. Costs only rise, so a stale one is simply put back.
std::vector<Group> Order(std::vector<Group> groups, size_t top) {
  using Entry = std::pair<double, size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  Shown shown;
  for (size_t i = 0; i < groups.size(); ++i) queue.emplace(shown.Cost(*groups[i].leader), i);
  std::vector<Group> ordered;
  while (!queue.empty() && ordered.size() < top) {
    const auto [old_cost, i] = queue.top();
    queue.pop();
    if (const double cost = shown.Cost(*groups[i].leader); cost > old_cost) {
      queue.emplace(cost, i);
    } else {
      shown.Add(ordered.emplace_back(std::move(groups[i])).leader->edge);
    }
  }
  return ordered;
}

// In turns, the simplest that shows another kind and the simplest at another position; then any.
std::vector<OwnedPair> VariedExamples(const Group& group, size_t most) {
  std::vector<const Edge*> chosen = {&group.leader->edge};
  const auto unlike = [&](auto aspect) {
    return [&, aspect, next = group.relatives.begin()]() mutable {
      next = std::find_if(next, group.relatives.end(), [&](const Candidate* relative) {
        return std::ranges::none_of(
            chosen, [&](const Edge* edge) { return aspect(*edge) == aspect(relative->edge); });
      });
      if (next == group.relatives.end() || chosen.size() > most) return false;
      chosen.push_back(&(*next)->edge);
      return true;
    };
  };
  auto add_kind = unlike([](const Edge& edge) { return edge.CoarseKind(); });
  auto add_position = unlike([](const Edge& edge) { return edge.position(); });
  auto add_any = unlike([](const Edge& edge) { return HashInput(edge.input(0)); });
  for (bool added = true; added;) {
    added = add_kind();
    added = add_position() || added || add_any();
  }
  std::vector<OwnedPair> examples;
  for (const Edge* edge : std::span(chosen).subspan(1)) examples.emplace_back(edge->pair);
  return examples;
}

std::vector<Kind> NearestMisses(const Archive& archive, size_t top) {
  Leaders leaders(top);
  archive.cells().ForEach([&](const Record& record) { leaders.Add(record); });
  std::vector<Kind> kinds;
  absl::flat_hash_set<uint64_t> seen;
  for (const Validity group :
       {Validity::kValidError, Validity::kValidValid, Validity::kErrorError}) {
    for (OwnedRecord& record : leaders.Ranked(group)) {
      const auto& [first, second] = record.pair.outcomes;
      const bool is_new =
          record.score > 0 &&
          seen.insert(ShapeOf(first.View()).coarse + ShapeOf(second.View()).coarse).second;
      if (is_new && kinds.size() < top) kinds.push_back({std::move(record.pair)});
    }
  }
  return kinds;
}

}  // namespace

std::vector<Kind> RankKinds(const Archive& archive, const Signature& signature, size_t top,
                            size_t examples) {
  top = std::min(top, kMaxKinds);
  const Candidates candidates(archive, signature, Source::kKind);
  if (candidates.all().empty()) return NearestMisses(archive, top);
  std::vector<Group> groups = Order(FoldNearCopies(candidates.all()), top);

  absl::flat_hash_map<uint64_t, Group*> by_kind;
  for (Group& group : groups) {
    if (group.leader->edge.change == Change::kCoarse) {
      by_kind[group.leader->edge.CoarseKind()] = &group;
    }
  }
  const Candidates traces(archive, signature, Source::kTrace);
  for (const Candidate& trace : traces.all()) {
    if (const auto found = by_kind.find(trace.edge.CoarseKind()); found != by_kind.end()) {
      found->second->relatives.push_back(&trace);
    }
  }

  std::vector<Kind> kinds;
  kinds.reserve(groups.size());
  for (Group& group : groups) {
    std::ranges::stable_sort(group.relatives, {}, &Candidate::complexity);
    kinds.push_back({OwnedPair(group.leader->edge.pair), group.leader->edge.argument,
                     VariedExamples(group, examples)});
  }
  return kinds;
}

}  // namespace setbve

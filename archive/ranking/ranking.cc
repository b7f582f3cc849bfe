#include "archive/ranking/ranking.h"

#include <cmath>

#include "archive/grid/leaders.h"
#include "archive/ranking/suspects.h"
#include "archive/ranking/thresholds.h"

namespace setbve::inline ranking {
namespace {

constexpr double kModerate = 100;

struct Group {
  const Candidate* leader;
  Judgement judgement;
  std::vector<const Candidate*> relatives;
};

Role RoleOf(Sign sign) {
  if (sign < Sign::kOwnCondition) return Role::kSuspect;
  return sign < Sign::kNotation ? Role::kThreshold : Role::kOther;
}

// An ordinary step may share no more than its place with a kind. That makes it an example only of
// a jump or a bend, whose edges look like any other step.
bool IsExample(const Group& single, const Group& group) {
  return RoleOf(single.judgement.sign) != Role::kOther || single.leader->note.condition ||
         RoleOf(group.judgement.sign) == Role::kOther || group.judgement.sign == Sign::kBreak ||
         (single.judgement.sign == Sign::kRepeat && RoleOf(group.judgement.sign) != Role::kSuspect);
}

// By sign and then by simplicity, each edge joins the first group that it shares a key with, or
// else leads a new one.
std::vector<Group> FoldIntoGroups(std::span<const Candidate> candidates, const Judgements& suspects,
                                  const Thresholds& thresholds) {
  std::vector<Group> singles;
  for (const Candidate& candidate : candidates) {
    const auto suspect = suspects.find(&candidate);
    singles.push_back(
        {&candidate, suspect != suspects.end() ? suspect->second : thresholds.Judge(candidate)});
  }
  std::ranges::stable_sort(singles, {}, [](const Group& single) {
    return std::pair(single.judgement.sign, single.judgement.is_second_best);
  });
  std::vector<Group> groups;
  absl::flat_hash_map<uint64_t, size_t> owners;
  for (const Group& single : singles) {
    const Sign sign = single.judgement.sign;
    std::vector<uint64_t> keys = single.judgement.keys;
    if (keys.empty()) keys = {HashOf(sign)};
    const auto owned =
        std::ranges::find_if(keys, [&](uint64_t key) { return owners.contains(key); });
    const size_t owner = owned == keys.end() ? groups.size() : owners[*owned];
    if (owner == groups.size()) {
      groups.push_back(single);
    } else {
      if (IsExample(single, groups[owner])) groups[owner].relatives.push_back(single.leader);
      if (RoleOf(sign) == Role::kOther && !single.leader->note.condition) continue;
      if (RoleOf(sign) == Role::kSuspect) keys.clear();  // Else it could merge two faults.
    }
    std::ranges::copy(thresholds.Claims(*single.leader, sign), std::back_inserter(keys));
    for (const uint64_t key : keys) owners.emplace(key, owner);
  }
  std::ranges::stable_sort(groups, {}, [](const Group& group) {
    return std::pair(group.judgement.sign, group.leader->complexity);
  });
  return groups;
}

// Adds each trace to the group that has the same change at the same place, or else to the only
// group that has that change.
void AddTraces(std::span<Group> groups, std::span<const Candidate> traces,
               const Thresholds& thresholds) {
  absl::flat_hash_map<uint64_t, Group*> by_place;
  absl::flat_hash_map<uint64_t, Group*> by_kind;  // Null where groups share it.
  for (Group& group : groups) {
    const auto enter = [&](const Edge& edge) {
      if (edge.change != Change::kCoarse || !thresholds.ChangesBehaviour(edge)) return;
      by_place.emplace(HashOf(thresholds.Border(edge), PlaceOf(edge)), &group);
      Group*& owner = by_kind.emplace(edge.CoarseKind(), &group).first->second;
      if (owner != &group) owner = nullptr;
    };
    enter(group.leader->edge);
    if (RoleOf(group.judgement.sign) != Role::kThreshold) continue;
    for (const Candidate* relative : group.relatives) enter(relative->edge);
  }
  for (const Candidate& trace : traces) {
    Group* group = by_place[HashOf(thresholds.Border(trace.edge), PlaceOf(trace.edge))];
    if (group == nullptr) group = by_kind[trace.edge.CoarseKind()];
    if (group != nullptr) group->relatives.push_back(&trace);
  }
}

// The simplest point of a slanted boundary is one where a step is as large as the values, such as
// a height of 20 cm. Unless typical values are known, those around 100 show it better.
void LeadAtModerateValues(Group& group, const Signature& signature) {
  const std::vector<size_t> free = FreeArguments(signature);
  const auto has_typical = [&](size_t i) { return signature[i].typical.has_value(); };
  if (free.size() < 2 || std::ranges::any_of(free, has_typical) || !HasOnlyNumbers(signature)) {
    return;
  }
  const Edge& first = group.leader->edge;
  if (std::abs(ToNumber(signature[first.argument].type, first.position())) > 10 * kModerate) return;
  const double far = 0.5 * static_cast<double>(free.size());
  const auto distance = [&](const Candidate* candidate) {
    double sum = 0;
    for (const size_t i : free) {
      const double value = ToNumber(signature[i].type, candidate->edge.input(1)[i]);
      if (signature[i].type != Type::kBool) sum += std::pow(std::log10(value / kModerate), 2);
      if (i != candidate->edge.argument && value != std::round(value)) return far;
    }
    return std::fmin(sum, far);
  };
  std::ranges::stable_sort(group.relatives, {}, distance);
  const auto nearest = std::ranges::find_if(group.relatives, [&](const Candidate* relative) {
    // A condition's leader already moves the argument with the finest steps.
    return relative->edge.pair.outcomes == first.pair.outcomes &&
           (!group.leader->note.condition || relative->edge.argument == first.argument);
  });
  if (nearest == group.relatives.end() || distance(*nearest) >= distance(group.leader)) return;
  group.relatives.push_back(std::exchange(group.leader, *nearest));
  std::erase(group.relatives, group.leader);
}

// Where one condition is passed once for each row of a table, its entries swap places until they
// are in the table's order.
void OrderRows(std::span<Group> groups) {
  for (auto first = groups.begin(); first != groups.end(); ++first) {
    if (first->judgement.sign != Sign::kOwnCondition) continue;
    for (Group& later : std::span(first + 1, groups.end())) {
      const auto [site, turn] = later.leader->branch();
      if (later.judgement.sign == Sign::kOwnCondition && site == first->leader->branch().site &&
          turn < first->leader->branch().turn) {
        std::swap(*first, later);
      }
    }
  }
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
      if (is_new && kinds.size() < top) {
        kinds.push_back({.pair = std::move(record.pair),
                         .why = "these inputs are not adjacent, but a boundary lies between them"});
      }
    }
  }
  return kinds;
}

}  // namespace

std::vector<Kind> RankKinds(const Archive& archive, const Signature& signature, size_t top,
                            size_t examples) {
  top = std::min(top, kMaxKinds);
  Nursery nursery;  // Frees the parts of the values that are read here.
  const Nursery::Scope scope(nursery);
  const Candidates candidates(archive, signature, Source::kKind);
  if (candidates.all().empty()) return NearestMisses(archive, top);
  const Candidates traces(archive, signature, Source::kTrace);
  const Thresholds thresholds(archive, signature, candidates.all(), traces.all());
  std::vector<Group> groups = FoldIntoGroups(
      candidates.all(), FindSuspects(signature, candidates.all(), traces.all()), thresholds);
  OrderRows(groups);
  AddTraces(groups, traces.all(), thresholds);

  std::vector<Kind> kinds;
  for (Group& group : std::span(groups).first(std::min(top, groups.size()))) {
    const Sign sign = group.judgement.sign;
    std::optional<Condition> condition = group.leader->note.condition;
    // Beside another error, the condition is the check that raises that one.
    if (sign == Sign::kAccidentalError && group.judgement.is_second_best) condition.reset();
    std::ranges::stable_sort(group.relatives, {}, &Candidate::complexity);
    if ((sign == Sign::kWording || sign == Sign::kOwnCondition) &&
        thresholds.Roams(group.leader->edge)) {
      LeadAtModerateValues(group, signature);
    }
    kinds.push_back({OwnedPair(group.leader->edge.pair), group.leader->edge.argument,
                     VariedExamples(group, examples), RoleOf(sign), group.judgement.why, condition,
                     sign});
  }
  return kinds;
}

}  // namespace setbve::inline ranking

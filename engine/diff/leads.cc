#include "engine/diff/leads.h"

#include <map>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "archive/edges/keeping.h"
#include "suts/values/line.h"

namespace setbve::inline diff {
namespace {

constexpr size_t kLeadsPerType = 400;

// Equal for calls whose changed conditions go the same ways, however often.
uint64_t ChangedWays(const Subject& both, const Path& path,
                     absl::flat_hash_map<Site, bool>& changed) {
  std::set<std::pair<Site, Way>> ways;
  for (const Passage& passage : path.passages()) {
    const auto [known, is_new] = changed.try_emplace(passage.branch.site);
    if (is_new) {
      known->second = both.watched->describe(passage.branch.site).value_or(Condition()).is_changed;
    }
    if (known->second || passage.way == Way::kUndefined) {
      ways.emplace(passage.branch.site, passage.way);
    }
  }
  uint64_t hash = 0;
  for (const auto& [site, way] : ways) hash = HashOf(hash, site, way);
  return hash;
}

}  // namespace

std::vector<Value> Lead::input() const {
  const Input values = pair.View().input(side);
  return {values.begin(), values.end()};
}

std::vector<Value> Lead::other_input() const {
  const Input values = pair.View().input(1 - side);
  return {values.begin(), values.end()};
}

std::vector<Lead> SimplestLeads(const Signature& signature, const Archive& archive, size_t most) {
  // Edges come first: a region that the search has closed in on has one.
  using Rank = std::tuple<bool, double, uint64_t>;
  std::map<std::pair<std::string, Sort>, std::map<Rank, Lead>> by_type;
  for (const Source source : kPairSources) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        const Outcome& outcome = record.pair.outcomes[side];
        if (!IsDisagreement(outcome)) continue;
        const bool is_edge =
            source != Source::kArchive && !IsDisagreement(record.pair.outcomes[1 - side]);
        const double complexity = Complexity(signature, record.pair.input(side));
        std::map<Rank, Lead>& leads = by_type[{std::string(outcome.Class()), outcome.sort}];
        const Rank rank = {!is_edge, complexity, HashInput(record.pair.input(side))};
        if (leads.size() == most && rank > leads.rbegin()->first) continue;
        leads.try_emplace(rank, Lead{OwnedPair(record.pair), side, is_edge, complexity});
        if (leads.size() > most) leads.erase(std::prev(leads.end()));
      }
    });
  }
  std::vector<Lead> all;
  for (auto& [type, leads] : by_type) {
    for (auto& [rank, lead] : leads) all.push_back(std::move(lead));
  }
  return all;
}

std::vector<Lead> LeadsIn(const Subject& both, const Archive& archive,
                          std::span<const CallLog::Call> others, TrialRunner& runner,
                          const Deadline& deadline) {
  std::vector<Lead> leads = SimplestLeads(both.signature, archive, kLeadsPerType);
  for (const CallLog::Call& call : others) {
    const Outcome outcome = call.outcome.View();
    // These come last among their kind, since the archive's are simpler or lie at an edge.
    leads.push_back(
        {.pair = OwnedPair({InOneRow(std::array{call.input, call.input}), {outcome, outcome}}),
         .complexity = Complexity(both.signature, call.input)});
  }
  const auto has_fault = [](const Lead& lead) {
    return lead.pair.outcomes[lead.side].sort == Sort::kFault;
  };
  const size_t sound =
      std::ranges::stable_partition(leads, std::not_fn(has_fault)).begin() - leads.begin();
  Inputs inputs;
  for (size_t i = 0; i < sound; ++i) inputs.push_back(leads[i].input());
  const std::vector<Path> paths =
      inputs.empty() ? std::vector<Path>() : runner.Watch(inputs, deadline);

  absl::flat_hash_map<Site, bool> changed;
  absl::flat_hash_map<uint64_t, size_t> seen;
  std::multimap<std::pair<size_t, double>, Lead> in_turns;
  for (size_t i = 0; i < leads.size(); ++i) {
    const Outcome outcome = leads[i].pair.outcomes[leads[i].side].View();
    const uint64_t sort = HashOf(HashText(outcome.Class()), outcome.sort,
                                 i < sound ? ChangedWays(both, paths[i], changed) : 0);
    const std::pair turn(seen[sort]++, leads[i].complexity);
    leads[i].is_first_of_its_sort = turn.first == 0;
    in_turns.emplace(turn, std::move(leads[i]));
  }
  leads.clear();
  for (auto& [turn, lead] : in_turns) leads.push_back(std::move(lead));
  return leads;
}

Inputs KnownEdges(const Signature& signature, const Archive& archive) {
  std::multimap<std::pair<bool, double>, std::vector<Value>> ranked;
  archive[Source::kKind].ForEach([&](const Record& record) {
    const bool is_telling =
        IsTurning(record) || std::ranges::any_of(record.pair.outcomes, IsDisagreement);
    for (const size_t side : {0, 1}) {
      const Input input = record.pair.input(side);
      ranked.emplace(std::pair(!is_telling, Complexity(signature, input)),
                     std::vector(input.begin(), input.end()));
    }
  });
  Inputs inputs;
  for (auto& [rank, input] : ranked) inputs.push_back(std::move(input));
  return inputs;
}

}  // namespace setbve::inline diff

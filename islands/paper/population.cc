#include "islands/paper/population.h"

#include <algorithm>
#include <numeric>

#include "archive/scoring/distance.h"
#include "suts/values/variation.h"

namespace setbve::inline paper_strategies {
namespace {

// The median gap between neighbours in the ranking, plus a tenth.
Steps HalfWidth(std::span<const OwnedRecord> ranked, size_t position) {
  std::vector<Steps> gaps;
  for (size_t i = 1; i < std::min(ranked.size(), Population::kSize); ++i) {
    gaps.push_back(Gap(ranked[i - 1].pair.values[position], ranked[i].pair.values[position]));
  }
  if (gaps.empty()) return 1;
  std::ranges::sort(gaps);
  const Steps median = std::midpoint(gaps[(gaps.size() - 1) / 2], gaps[gaps.size() / 2]);
  return median + std::min(std::max<Steps>(1, median / 10), ~median);
}

}  // namespace

Population::Population(const Signature& signature, std::span<const OwnedRecord> ranked,
                       size_t replica)
    : key_(HashOf(ranked.front().key, replica)), centre_(ranked.front().pair) {
  std::vector<Value> lows;
  std::vector<Value> highs;
  for (const Value centre : ranked.front().pair.values) {
    const Argument& argument = signature[box_.size() % signature.size()];
    if (IsStructured(argument.type)) {  // Its side of the box is an edit each way.
      lows.push_back(0);
      highs.push_back(2);
      box_.push_back(argument);
      continue;
    }
    const Steps half_width = HalfWidth(ranked, box_.size());
    lows.push_back(argument.Step(centre, half_width, true));
    highs.push_back(argument.Step(centre, half_width, false));
    box_.push_back({"", argument.type, lows.back(), highs.back()});
  }
  diagonal_ = InputDistance(lows, highs);
}

void Population::Ask(PairBatch& batch, const Mutation& mutation, Random& random) {
  if (members_.size() < kSize) {
    batch.Resize(std::min(batch.size(), kSize - members_.size()));
    for (size_t i = 0; i < batch.size(); ++i) {
      std::ranges::transform(box_, centre_.values, batch.values(i).begin(),
                             [&](const Argument& range, Value centre) {
                               if (!IsStructured(range.type)) {
                                 return random.Between(range.low, range.high);
                               }
                               return random.Coin() ? centre : Neighbour(range, centre, random);
                             });
    }
    return;
  }
  batch.Resize(std::min(batch.size(), kSize));  // More would be children of stale parents.
  for (size_t i = 0; i < batch.size(); ++i) {
    parents_[i] = random.Below(kSize);
    std::ranges::copy(members_[parents_[i]].pair.values, batch.values(i).begin());
  }
  mutation.Apply(batch.values(), random);
  for (size_t i = 0; i < batch.size(); ++i) {
    std::ranges::transform(box_, batch.values(i), batch.values(i).begin(), &Argument::Clamp);
  }
}

void Population::Tell(const PairBatch& batch, std::span<const double> pds, Random& random) {
  pairs_tried_ += batch.size();
  const bool founding = members_.size() < kSize;
  for (size_t i = 0; i < batch.size(); ++i) {
    const Pair child = batch[i];
    if (!child.IsAnswered()) continue;
    if (founding) {
      members_.emplace_back(Record{HashOf(key_, members_.size()) | 1, pds[i], child});
      continue;
    }
    OwnedRecord& parent = members_[parents_[i]];
    const OwnedRecord& other = members_[(parents_[i] + 1 + random.Below(kSize - 1)) % kSize];
    // The other member's PD would count on both sides.
    const auto merit = [&](double pd, Input values) {
      return diagonal_ * pd + InputDistance(box_, values, other.pair.values);
    };
    if (merit(pds[i], child.values) > merit(parent.score, parent.pair.values)) {
      parent.score = pds[i];
      parent.pair.Assign(child);
    }
  }
}

std::vector<Population> FoundPopulations(const Signature& signature, const Leaders& leaders,
                                         size_t islands) {
  std::array<std::vector<OwnedRecord>, 3> ranked;
  std::array<size_t, 3> quotas = {50, 40, 10};
  size_t taken = 0;
  for (size_t group = 0; group < ranked.size(); ++group) {
    ranked[group] = leaders.Ranked(static_cast<Validity>(group));
    taken += quotas[group] = std::min(quotas[group], ranked[group].size());
  }
  for (size_t group = 0; group < ranked.size(); ++group) {
    const size_t extra = std::min(kTracerCandidates - taken, ranked[group].size() - quotas[group]);
    quotas[group] += extra;
    taken += extra;
  }
  std::vector<Population> populations;
  for (size_t replica = 0; taken > 0 && populations.size() < islands; ++replica) {
    for (size_t group = 0; group < ranked.size(); ++group) {
      for (size_t i = 0; i < quotas[group]; ++i) {
        populations.emplace_back(signature, std::span(ranked[group]).subspan(i), replica);
      }
    }
  }
  return populations;
}

}  // namespace setbve::inline paper_strategies

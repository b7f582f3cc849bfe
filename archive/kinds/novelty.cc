// How Thresholds judges the edges within a text or a collection. These have no fixed place, and
// there is no end to them. So one is listed only if it shows something that no simpler one does.
#include "archive/kinds/form.h"
#include "archive/kinds/gist.h"
#include "archive/kinds/thresholds.h"

namespace setbve {
namespace {

constexpr size_t kMostNewWordings = 16;
constexpr size_t kMostAmongEndless = 3;
constexpr size_t kMostNewForms = 8;

// Says whether any was new.
template <typename Set, typename Range>
bool LearnAll(Set& known, const Range& range) {
  const size_t before = known.size();
  known.insert(range.begin(), range.end());
  return known.size() > before;
}

// The pieces of either outcome that the other lacks.
std::vector<uint64_t> ChangedPieces(const Signature& signature, const Edge& edge) {
  std::array gists = {Gist(edge.outcome(0), TextsIn(signature, edge.input(0))),
                      Gist(edge.outcome(1), TextsIn(signature, edge.input(1)))};
  for (Gist& gist : gists) std::ranges::sort(gist.pieces);
  std::vector<uint64_t> changed;
  std::ranges::set_symmetric_difference(gists[0].pieces, gists[1].pieces,
                                        std::back_inserter(changed));
  return changed;
}

}  // namespace

void Thresholds::FindNovelties(std::span<const Candidate> kinds) {
  std::vector<const Candidate*> order;
  for (const Candidate& candidate : kinds) order.push_back(&candidate);
  std::ranges::stable_partition(
      order, [&](const Candidate* each) { return Leads(*each) && each->HasOwnCondition(); });
  Set pieces;
  Set borders;
  Set traits;
  size_t wordings = 0;
  size_t forms = 0;
  for (const Candidate* candidate : order) {
    const Edge& edge = candidate->edge;
    if (edge.pair.validity() == Validity::kErrorError || !ChangesBehaviour(edge)) continue;
    const bool is_own = Leads(*candidate) && candidate->HasOwnCondition();
    bool is_listed = is_own;
    if (edge.pair.validity() == Validity::kValidError) {
      is_listed |= borders.insert(Border(edge)).second;
    } else if (is_own || wordings < (wordy_ ? kMostAmongEndless : kMostNewWordings)) {
      const bool is_new = categorical_
                              ? LearnAll(pieces, std::array{Behaviour(edge, 0), Behaviour(edge, 1)})
                              : LearnAll(pieces, ChangedPieces(signature_, edge));
      if (is_new && !is_own) {
        new_words_[candidate] = {Sign::kWording, Why(*candidate), KeysOfSides(edge)};
        ++wordings;
        is_listed = true;
      }
    }
    const std::optional<size_t> accepted = edge.Accepted();
    if (accepted && forms < kMostNewForms &&
        LearnAll(traits, TraitsOf(TextsIn(signature_, edge.input(*accepted)))) && !is_listed &&
        edge.motion != Motion::kStep) {
      new_words_[candidate] = {
          Sign::kForm, "another form of text is accepted", {HashOf(Sign::kForm, ++forms)}};
    }
  }
}

// An input that happens to hold one of the subject's words hides that word from the first key.
std::vector<uint64_t> Thresholds::KeysOfSides(const Edge& edge) const {
  uint64_t with_echo = 0;
  for (const Outcome& outcome : edge.pair.outcomes) {
    if (outcome.IsError() || edge.pair.validity() == Validity::kValidValid) {
      with_echo += Gist(outcome, {}).Wording();
    }
  }
  if (categorical_ && edge.pair.validity() == Validity::kValidValid) return {Border(edge)};
  return {Border(edge), with_echo};
}

Verdict Thresholds::ByNovelty(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  if (Leads(candidate) && candidate.HasOwnCondition()) return ByCondition(candidate);
  if (const auto novel = new_words_.find(&candidate); novel != new_words_.end()) {
    return novel->second;
  }
  if (edge.pair.validity() == Validity::kValidError) {
    return {Sign::kCheck, Why(candidate), KeysOfSides(edge)};
  }
  if (edge.pair.validity() == Validity::kErrorError) return ByError(candidate);
  const bool is_step = edge.motion == Motion::kItemStep;
  if (Leads(candidate) && is_step && !ChangesBehaviour(edge)) return ByCondition(candidate);
  if (!ChangesBehaviour(edge) && !candidate.note.condition && (is_step || candidate.note.effect)) {
    return ByNumbers(candidate);
  }
  if (edge.outcome(0) == edge.outcome(1)) return {Sign::kStep, "an ordinary step"};
  Verdict verdict = {ChangesBehaviour(edge) ? Sign::kRepeat : Sign::kLength, Changes(edge)};
  if (ChangesBehaviour(edge)) verdict.keys = KeysOfSides(edge);
  if (candidate.note.condition) verdict.keys.push_back(BranchKey(candidate));
  verdict.keys.push_back(HashOf(verdict.sign, edge.shapes[0].outline + edge.shapes[1].outline));
  return verdict;
}

}  // namespace setbve

// How Thresholds judges the edges within a text or a collection. These have no fixed place, and
// there is no end to them. So one is listed only if it shows something that no simpler one does.
#include "archive/edges/form.h"
#include "archive/edges/lexemes.h"
#include "archive/edges/wording.h"
#include "archive/ranking/thresholds.h"

namespace setbve::inline ranking {
namespace {

constexpr size_t kMostNewWordings = 16;
constexpr size_t kMostAmongEndless = 3;
constexpr size_t kMostNewForms = 8;
constexpr size_t kMostTellingTraits = 64;

// Says whether any was new.
template <typename Set, typename Range>
bool LearnAll(Set& known, const Range& range) {
  const size_t before = known.size();
  known.insert(range.begin(), range.end());
  return known.size() > before;
}

size_t CountAcceptedTraits(const Signature& signature, std::span<const Candidate> kinds) {
  absl::flat_hash_set<uint16_t> traits;
  for (const Candidate& candidate : kinds) {
    const std::optional<size_t> side = candidate.edge.Accepted();
    if (side) LearnAll(traits, TraitsOf(TextsIn(signature, candidate.edge.input(*side))));
  }
  return traits.size();
}

// The end of a long text is not looked at, so a piece that moves there only seems to go.
bool IsReadToItsEnd(const Outcome& outcome) {
  size_t read = 0;
  Lexemes lexemes(outcome.text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) read += lexeme.text.size();
  return read == outcome.text.size();
}

// The pieces of either outcome that the other lacks. Each number with a fixed place has thresholds
// of its own, where a piece comes and where it goes.
std::vector<uint64_t> ChangedPieces(const Signature& signature, const Edge& edge) {
  if (!std::ranges::all_of(edge.pair.outcomes, IsReadToItsEnd)) return {};
  const std::array wordings = {Wording(edge.outcome(0), TextsIn(signature, edge.input(0))),
                               Wording(edge.outcome(1), TextsIn(signature, edge.input(1)))};
  std::vector<uint64_t> changed;
  for (const size_t side : {0, 1}) {
    for (const uint64_t piece : wordings[side].pieces) {
      // An edit to nothing may well give nothing.
      const bool is_plain = piece == Wording::kNoContent && edge.motion == Motion::kEdit;
      if (is_plain || std::ranges::count(wordings[1 - side].pieces, piece) > 0) continue;
      changed.push_back(edge.motion == Motion::kStep ? HashOf(edge.line, side, piece) : piece);
    }
  }
  return changed;
}

}  // namespace

void Thresholds::FindNovelties(std::span<const Candidate> kinds) {
  std::vector<const Candidate*> order;
  for (const Candidate& candidate : kinds) order.push_back(&candidate);
  const auto is_users = [&](const Candidate* each) {
    return Leads(*each) && each->HasOwnCondition();
  };
  std::ranges::stable_partition(order, is_users);
  const size_t most_wordings = wordy_ ? kMostAmongEndless : kMostNewWordings;
  const bool takes_any_form = CountAcceptedTraits(signature_, kinds) > kMostTellingTraits;
  Set explained;  // The borders of the user's own conditions.
  Set pieces;
  Set borders;
  Set traits;
  size_t wordings = 0;
  size_t forms = 0;
  const auto learn_wording = [&](const Edge& edge) {
    return categorical_ ? LearnAll(pieces, std::array{Behaviour(edge, 0), Behaviour(edge, 1)})
                        : LearnAll(pieces, ChangedPieces(signature_, edge));
  };
  const auto keys_of = [&](const Edge& edge) {
    return edge.motion == Motion::kStep ? KeysOfBorder(edge) : KeysOfSides(edge);
  };
  for (const Candidate* candidate : order) {
    const Edge& edge = candidate->edge;
    if (edge.pair.validity() == Validity::kErrorError || !ChangesBehaviour(edge)) continue;
    const bool is_own = is_users(candidate);
    bool is_listed = is_own;
    if (is_own) explained.insert(Border(edge));
    if (edge.pair.validity() == Validity::kValidError) {
      is_listed |= borders.insert(Border(edge)).second;
    } else if (is_own) {
      learn_wording(edge);
    } else if (wordings < most_wordings && learn_wording(edge)) {
      new_words_[candidate] = {Sign::kWording, Why(*candidate), keys_of(edge)};
      ++wordings;
      is_listed = true;
    }
    const std::optional<size_t> accepted = edge.Accepted();
    // A limit on the length, say, lets any form through.
    const bool is_moot =
        explained.contains(Border(edge)) && (takes_any_form || edge.outcome(0).sort == Sort::kBool);
    if (accepted && !is_moot && forms < kMostNewForms &&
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
      with_echo += Wording(outcome, {}).Hash();
    }
  }
  if (categorical_ && edge.pair.validity() == Validity::kValidValid) return {Border(edge)};
  return {Border(edge), with_echo};
}

Judgement Thresholds::ByNovelty(const Candidate& candidate) const {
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
  if (!ChangesBehaviour(edge) && !candidate.note.condition &&
      (is_step || (candidate.note.effect && !watched_))) {
    return ByNumbers(candidate);
  }
  if (edge.outcome(0) == edge.outcome(1)) return {Sign::kStep, "an ordinary step"};
  Judgement judgement = {ChangesBehaviour(edge) ? Sign::kRepeat : Sign::kLength, Changes(edge)};
  if (ChangesBehaviour(edge)) judgement.keys = KeysOfSides(edge);
  if (candidate.note.condition) judgement.keys.push_back(BranchKey(candidate));
  judgement.keys.push_back(HashOf(judgement.sign, edge.shapes[0].outline + edge.shapes[1].outline));
  return judgement;
}

}  // namespace setbve::inline ranking

// What Thresholds learns from all the edges together, before it judges any one.
#include <cmath>
#include <map>

#include "archive/edges/wording.h"
#include "archive/ranking/suspects.h"
#include "archive/ranking/thresholds.h"
#include "suts/base/text.h"

namespace setbve::inline ranking {
namespace {

constexpr size_t kMostLabels = 16;
constexpr size_t kMostWordings = 48;
constexpr size_t kMostLikeBreaks = 10;  // More, of about one height, are a staircase.
constexpr size_t kMostBreaks = 24;
constexpr size_t kMostTableRows = 16;
constexpr size_t kFewestDigitTurns = 6;

// Whether a condition's turns come from a loop over digits or units, and not from a table. They are
// then many, or each lies a fixed factor beyond the last.
bool IsLoop(const std::map<uint32_t, double>& positions) {
  if (positions.size() > kMostTableRows) return true;
  size_t even = 2;
  double last = NAN;
  double last_factor = NAN;
  for (const auto& [turn, position] : positions) {
    const double factor = position / std::exchange(last, position);
    even += static_cast<size_t>(std::abs(factor / std::exchange(last_factor, factor) - 1) < 0.02);
  }
  return even >= kFewestDigitTurns && std::abs(std::log2(last_factor)) > 0.9;
}

bool HasSlope(const Candidate& candidate) {
  const std::optional<Effect>& effect = candidate.note.effect;
  return effect && std::ranges::any_of(effect->slopes, [](double s) { return std::abs(s) > 0; });
}

}  // namespace

Thresholds::Thresholds(const Archive& archive, const Signature& signature,
                       std::span<const Candidate> kinds, std::span<const Candidate> traces)
    : signature_(signature),
      has_sequence_(HasSequence(signature)),
      watched_(Notes(archive).watched()) {
  CountBehaviours(archive, kinds);
  for (const std::span<const Candidate> grid : {kinds, traces}) {
    for (const Candidate& candidate : grid) {
      const Edge& edge = candidate.edge;
      places_[Passing(edge)].insert(PlaceOf(edge));
      if (edge.pair.validity() != Validity::kValidError) continue;
      checked_errors_.insert(Behaviour(edge, edge.outcome(0).IsError() ? 0 : 1));
    }
  }
  if (!wordy_) FindSkips(kinds, traces);
  if (wordy_ && !has_sequence_) FindNewWords(kinds);
  FindStairs(kinds);
  FindLeaders(kinds);
  if (HasStructured(signature)) FindNovelties(kinds);
}

void Thresholds::CountBehaviours(const Archive& archive, std::span<const Candidate> kinds) {
  Set inputs;
  Set texts;
  Set wordings;
  for (const Source source : {Source::kKind, Source::kTrace}) {
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        const Outcome& outcome = record.pair.outcomes[side];
        if (outcome.IsError()) continue;
        inputs.insert(HashInput(record.pair.input(side)));
        if (!texts.insert(HashText(outcome.text)).second) continue;
        wordings.insert(Behaviour(outcome, ShapeOf(signature_, record.pair.input(side), outcome)));
      }
    });
  }
  // An amount with few thresholds has few edges too, but it slopes between them.
  categorical_ = texts.size() <= kMostLabels && inputs.size() >= 4 * texts.size() &&
                 std::ranges::none_of(kinds, HasSlope);
  wordy_ = wordings.size() > kMostWordings;
}

// Where steps are coarse, one may pass over a band. Such a border is short, and longer slanted ones
// already lead from its one side to the other.
void Thresholds::FindSkips(std::span<const Candidate> kinds, std::span<const Candidate> traces) {
  struct Extent {
    std::array<uint64_t, 2> sides{};
    size_t edges = 0;
    bool roams = false;
  };
  std::map<uint64_t, Extent> borders;
  for (const std::span<const Candidate> grid : {kinds, traces}) {
    for (const Candidate& candidate : grid) {
      const Edge& edge = candidate.edge;
      if (edge.pair.validity() != Validity::kValidValid || !ChangesBehaviour(edge) ||
          edge.motion != Motion::kStep) {
        continue;
      }
      Extent& extent = borders[Border(edge)];
      extent = {
          {Behaviour(edge, 0), Behaviour(edge, 1)}, extent.edges + 1, extent.roams || Roams(edge)};
    }
  }
  for (const auto& [border, extent] : borders) {
    Set reached = {extent.sides[0]};
    for (size_t before = 0; std::exchange(before, reached.size()) != reached.size();) {
      for (const auto& [name, other] : borders) {
        if (other.roams && other.edges > 2 * extent.edges &&
            (reached.contains(other.sides[0]) || reached.contains(other.sides[1]))) {
          reached.insert(other.sides.begin(), other.sides.end());
        }
      }
    }
    if (reached.contains(extent.sides[1])) skips_.insert(border);
  }
}

// Where there are too many wordings to list, only two things count: the first use of a word, and a
// word's first plural, both at the end of the text and within it.
void Thresholds::FindNewWords(std::span<const Candidate> kinds) {
  absl::flat_hash_set<std::string_view> known;
  Set settings;
  for (const Candidate& candidate : kinds) {
    const Edge& edge = candidate.edge;
    if (edge.pair.validity() != Validity::kValidValid || edge.change != Change::kCoarse) continue;
    for (const std::string_view word : WordsIn(edge.outcome(edge.inner()).text)) known.insert(word);
    const std::vector<std::string_view> words = WordsIn(edge.outcome(1 - edge.inner()).text);
    for (size_t i = 0; i < words.size(); ++i) {
      const std::string_view stem = words[i].substr(0, words[i].size() - 1);
      if (words[i].ends_with('s') && stem.size() > 2 && known.contains(stem) &&
          settings.insert(HashOf(HashText(stem), i + 1 == words.size())).second) {
        new_words_[&candidate] = {Sign::kPlural,
                                  Quoted(stem) + " becomes " + Quoted(words[i]) +
                                      (i + 1 < words.size() ? " before another word" : ""),
                                  {HashOf(Sign::kPlural, PlaceOf(edge))}};
      }
      if (known.insert(words[i]).second) {
        new_words_.try_emplace(&candidate,
                               Judgement{Sign::kWording,
                                         "the word " + Quoted(words[i]) + " first appears",
                                         {edge.OutlineKind()}});
      }
    }
  }
}

void Thresholds::FindStairs(std::span<const Candidate> kinds) {
  for (const size_t most : {kMostLikeBreaks, kMostBreaks}) {
    const auto flight = [&](const Candidate& candidate) {
      return HashOf(candidate.edge.OutlineKind(), candidate.note.effect.has_value(),
                    most == kMostBreaks ? 0 : candidate.edge.NumericChange());
    };
    Map<Set> places;
    std::vector<const Candidate*> breaks;
    for (const Candidate& candidate : kinds) {
      if (candidate.edge.change != Change::kBreak || candidate.note.condition ||
          stairs_.contains(&candidate)) {
        continue;
      }
      places[flight(candidate)].insert(PlaceOf(candidate.edge));
      breaks.push_back(&candidate);
    }
    for (const Candidate* each : breaks) {
      if (places[flight(*each)].size() > most) stairs_.insert(each);
    }
  }
}

void Thresholds::FindLeaders(std::span<const Candidate> kinds) {
  const auto merit = [&](const Candidate& candidate) {
    const Edge& edge = candidate.edge;
    return std::tuple(
        Matters(candidate), edge.range->type != Type::kBool,
        edge.motion != Motion::kEdit || ChangesBehaviour(edge),
        edge.pair.validity() != Validity::kErrorError,
        IsOrdinary(signature_, edge.input(0)) || IsOrdinary(signature_, edge.input(1)),
        edge.outcome(0) != edge.outcome(1), candidate.turning_score);
  };
  const auto elect = [&] {
    leaders_.clear();
    for (const Candidate& candidate : kinds) {
      if (!candidate.note.condition || candidate.note.follows_undefined) continue;
      const Candidate*& leader = leaders_[BranchKey(candidate)];
      if (leader == nullptr || merit(candidate) > merit(*leader)) leader = &candidate;
    }
  };
  elect();
  Map<std::map<uint32_t, double>> turns;
  Map<Set> places;
  for (const auto& [key, leader] : leaders_) {
    const Edge& edge = leader->edge;
    const Site site = leader->branch().site;
    turns[site][leader->note.turn] = std::abs(ToNumber(edge.range->type, edge.position()));
    // Each row of a table has a number of its own. The turns of a loop over items have not.
    const bool is_row = edge.motion == Motion::kStep || (edge.motion == Motion::kItemStep &&
                                                         places[site].insert(PlaceOf(edge)).second);
    if (!is_row) loops_.insert(site);
  }
  for (const auto& [site, positions] : turns) {
    if (IsLoop(positions)) loops_.insert(site);
  }
  elect();  // The turns of each loop now share a key.
}

}  // namespace setbve::inline ranking

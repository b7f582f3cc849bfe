#include "islands/judge.h"

#include "suts/base/dispatch.h"

namespace setbve::inline islands {

namespace {

// Lists the pairs that lie close enough together to beat their cell's PD. Most do not, whatever
// their outcomes.
SETBVE_HOT_LOOP size_t FindContenders(const Grid& cells, const Scorer& scorer,
                                      std::span<const Placement> placements, uint32_t* contenders) {
  constexpr size_t kLookAhead = 24;
  const auto prefetch = [&](size_t i) {
    cells.ShardOf(placements[i].cell).Prefetch(placements[i].cell);
  };
  for (size_t i = 0; i < std::min(placements.size(), kLookAhead); ++i) prefetch(i);
  size_t count = 0;
  for (size_t i = 0; i < placements.size(); ++i) {
    if (i + kLookAhead < placements.size()) prefetch(i + kLookAhead);
    const auto& [cell, input_distance] = placements[i];
    contenders[count] = i;
    count += static_cast<size_t>(scorer.PdCeiling(input_distance) > cells.ScoreAt(cell));
  }
  return count;
}

}  // namespace

void Judge::Offer(const PairBatch& batch, const Handling& handling, Feedback& feedback) {
  const Grid& cells = archive_.cells();
  placements_.resize(batch.size());
  scorer_.Place(batch, placements_);
  contenders_.resize(batch.size());
  contenders_.resize(FindContenders(cells, scorer_, placements_, contenders_.data()));

  winners_.clear();
  for (const uint32_t i : contenders_) {
    if (!batch.IsAnswered(i)) continue;
    const auto& [cell, input_distance] = placements_[i];
    const auto [first, second] = batch.ends(i);
    const double pd = scorer_.Pd(batch.answers()[first], batch.answers()[second], input_distance);
    if (const double held = cells.ScoreAt(cell); pd > held) {
      winners_.push_back({{i, pd, held}, cell});
    }
  }

  for (int step = 0; step < Shard::kAnticipationSteps; ++step) {
    for (const Winner& winner : winners_) cells.ShardOf(winner.cell).Anticipate(winner.cell, step);
  }
  tally_.rejected += batch.size() - winners_.size();
  feedback.admissions.assign(batch.size(), Admission::kRejected);
  feedback.kind_news = 0;
  feedback.notable.clear();
  feedback.wins.clear();
  for (const auto& [win, cell] : winners_) {
    const uint32_t i = win.pair;
    const bool is_adjacent = placements_[i].input_distance == 1;
    feedback.admissions[i] =
        OfferToCell({cell, win.pd, batch[i]}, is_adjacent ? Need::kAdjacentPair : Need::kNewCell);
    if (WasKept(feedback.admissions[i])) feedback.wins.push_back(win);
    if (is_adjacent && !handling.seeks_kinds &&
        OfferToKinds(batch[i], *batch[i].Moving(), handling).is_notable) {
      feedback.notable.push_back(i);
    }
  }
  for (size_t i = 0; handling.seeks_kinds && i < batch.size(); ++i) {
    if (placements_[i].input_distance != 1) continue;
    const EdgeNews news = OfferToKinds(batch[i], *batch[i].Moving(), handling);
    feedback.kind_news += news.Worth();
    if (news.is_notable) feedback.notable.push_back(i);
  }
}

void Judge::ScoreOnly(const PairBatch& batch, Feedback& feedback) {
  feedback.admissions.assign(batch.size(), Admission::kRejected);
  feedback.wins.clear();
  feedback.pds.resize(batch.size());
  for (size_t i = 0; i < batch.size(); ++i) {
    feedback.pds[i] = batch[i].IsAnswered() ? scorer_.Pd(batch[i]) : 0;
  }
}

void Judge::KeepTrace(const Record& trace) {
  archive_[Source::kTrace].Offer(trace, Need::kAdjacentPair);
  const Signature& signature = scorer_.scoring().signature;
  OfferToCell({scorer_.CellOf(trace.pair), trace.score, trace.pair}, NeedOf(signature, trace.pair));
  if (const std::optional<size_t> moving = trace.pair.AdjacentIn(signature)) {
    OfferToKinds(trace.pair, *moving, {});
  }
}

Admission Judge::OfferToCell(const Record& record, Need need) {
  const Admission admission = archive_.cells().Offer(record, need);
  if (admission == Admission::kInserted) tally_.inserted += 1;
  if (admission == Admission::kImproved) tally_.improved += 1;
  if (admission == Admission::kRejected) tally_.rejected += 1;
  if (admission == Admission::kNoRoom) tally_.no_room += 1;
  return admission;
}

EdgeNews Judge::OfferToKinds(const Pair& pair, size_t moving, const Handling& handling) {
  if (handling.seeks_kinds) KeepLandmark(archive_, scorer_.scoring().signature, pair);
  if (!Edge::MayBeOne(scorer_.scoring().signature, pair)) return {};
  const std::optional<Edge> edge =
      Edge::Of(scorer_.scoring().signature, pair, moving, shapes_.Of(pair));
  if (!edge) return {};
  return KeepEdge(archive_, scorer_.scoring().signature, *edge, handling.seeks_kinds);
}

}  // namespace setbve::inline islands

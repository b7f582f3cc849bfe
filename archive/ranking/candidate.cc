#include "archive/ranking/candidate.h"

#include "absl/container/flat_hash_map.h"
#include "archive/edges/keeping.h"

namespace setbve::inline ranking {
namespace {

OwnedPair LowerFirst(const Edge& edge) {
  OwnedPair pair(edge.pair);
  if (edge.swapped == 1) {
    std::ranges::rotate(pair.values, pair.values.begin() + std::ssize(pair.values) / 2);
    std::swap(pair.outcomes[0], pair.outcomes[1]);
  }
  return pair;
}

// One edge may be on record several times, and each note on it may know something else.
void Absorb(Note& known, const Note& other) {
  const std::optional<Effect> effect = known.effect;
  const bool keeps_effect = effect && (!other.effect || other.effect->form <= effect->form);
  if (other.watched && !known.condition) known = other;
  known.effect = keeps_effect ? effect : other.effect;
}

}  // namespace

Candidates::Candidates(const Archive& archive, const Signature& signature, Source source) {
  std::vector<OwnedRecord> records;  // Copied first, to keep the shards' locks brief.
  archive[source].ForEach([&](const Record& record) { records.emplace_back(record); });
  std::ranges::sort(records, {}, &OwnedRecord::key);
  const Notes notes(archive);
  absl::flat_hash_map<uint64_t, size_t> seen;
  for (const OwnedRecord& owned : records) {
    const Record record = owned.View();
    std::optional<Edge> edge = EdgeOf(signature, record, source);
    // An error that quotes its argument differs at every step.
    if (!edge || (edge->change == Change::kDigits && edge->outcome(0).sort == Sort::kError)) {
      continue;
    }
    const auto [known, is_new] = seen.try_emplace(
        HashOf(HashInput(edge->input(0)), HashInput(edge->input(1))), candidates_.size());
    if (is_new) {
      edge->pair = pairs_.emplace_back(LowerFirst(*edge)).View();
      edge->swapped = 0;
      candidates_.push_back({*edge, edge->Complexity(signature)});
    }
    if (source != Source::kKind) continue;
    Candidate& candidate = candidates_[known->second];
    if (edge->change == Change::kBreak) candidate.edge.change = Change::kBreak;
    if (IsTurning(record)) {
      candidate.turning_score = std::max(candidate.turning_score, record.score);
    }
    if (const Note* const note = notes.Of(record); note != nullptr) Absorb(candidate.note, *note);
  }
  std::ranges::sort(candidates_, [](const Candidate& a, const Candidate& b) {
    return a.complexity != b.complexity ? a.complexity < b.complexity
                                        : ComesBefore(a.edge.pair, b.edge.pair);
  });
}

}  // namespace setbve::inline ranking

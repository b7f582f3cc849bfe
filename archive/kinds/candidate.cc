#include "archive/kinds/candidate.h"

#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "archive/distance.h"

namespace setbve {
namespace {

constexpr double kNarrow = 2e-3;
// With breaks at more places than this, a function is a staircase, and one step shows them all.
constexpr size_t kMostSeparateBreaks = 10;

enum class Family {
  kSameKind,
  kOtherUnit,
  kMirror,
  kSameCheck,
  kLonger,
  kRoundingNoise,
  kStairs,
  kSamePlace,
  kDigits
};

OwnedPair LowerFirst(const Edge& edge) {
  OwnedPair pair(edge.pair);
  if (edge.swapped == 1) {
    std::ranges::rotate(pair.values, pair.values.begin() + std::ssize(pair.values) / 2);
    std::swap(pair.outcomes[0], pair.outcomes[1]);
  }
  return pair;
}

double NumberAt(const Edge& edge, const Signature& signature) {
  const Type type = signature[edge.argument].type;
  return IsFloat(type) ? ToFloat(type, edge.position()) : static_cast<double>(edge.position());
}

// The side nearer to zero comes first, so that an edge and its mirror image agree.
uint64_t Outward(const Edge& edge, Omit omit) {
  const size_t inner = edge.position() > 0 ? 0 : 1;
  return HashOf(edge.argument, Reduce(edge.outcome(inner).text, omit),
                Reduce(edge.outcome(1 - inner).text, omit));
}

// Whether, going outward, the text only gains digits. That is how numbers are written, and hardly
// the subject's doing.
bool OnlyGrows(const Edge& edge) {
  const size_t inner = edge.position() > 0 ? 0 : 1;
  const Numbers before = NumbersIn(edge.outcome(inner).text);
  const Numbers after = NumbersIn(edge.outcome(1 - inner).text);
  for (size_t i = 0; i < before.count; ++i) {
    if (before.values[i] == after.values[i]) continue;
    const double ratio = after.values[i] / before.values[i];
    const double larger = std::max(std::abs(before.values[i]), std::abs(after.values[i]));
    if (!(ratio > 0.8 && ratio < 1.25 && larger >= 1)) return false;
  }
  return true;
}

uint64_t StaircaseOf(const Edge& edge) { return HashOf(edge.OutlineKind(), edge.NumericChange()); }

std::vector<uint64_t> ShapeFamilies(const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const std::array<std::string_view, 2> texts = {edge.outcome(0).text, edge.outcome(1).text};
  std::vector<uint64_t> families = {HashOf(Family::kMirror, Outward(edge, {.signs = true}))};
  const bool has_numbers = NumbersIn(texts[0]).count > 0 && NumbersIn(texts[1]).count > 0;
  if (has_numbers && edge.pair.validity() == Validity::kValidValid) {
    families.push_back(HashOf(Family::kOtherUnit, Outward(edge, {.words = true, .signs = true})));
  }
  if (edge.change == Change::kCoarse) {
    families.insert(families.begin(), HashOf(Family::kSameKind, edge.CoarseKind()));
    if (edge.pair.validity() != Validity::kValidError) return families;
    const size_t error = edge.outcome(0).IsError() ? 0 : 1;
    families.push_back(HashOf(Family::kSameCheck, edge.argument, error, edge.shapes[error].coarse));
  } else if (HasLongFraction(texts[0]) || HasLongFraction(texts[1])) {
    families.push_back(HashOf(Family::kRoundingNoise));
  } else if (OnlyGrows(edge) && !candidate.ends_narrow_window &&
             (edge.change == Change::kFine || candidate.is_stair)) {
    families.push_back(HashOf(Family::kLonger));
  } else {
    families.push_back(HashOf(Family::kSameKind, edge.FineKind()));
  }
  return families;
}

}  // namespace

Candidates::Candidates(const Archive& archive, const Signature& signature, Source source) {
  std::deque<OwnedRecord> records;  // Copied first, to keep the shards' locks brief.
  archive[source].ForEach([&](const Record& record) { records.emplace_back(record); });
  absl::flat_hash_map<uint64_t, size_t> seen;
  Jaccard jaccard;
  for (; !records.empty(); records.pop_front()) {
    std::optional<Edge> edge = EdgeOf(records.front().View(), source);
    if (!edge) continue;
    const auto [known, is_new] =
        seen.try_emplace(HashOf(HashInput(edge->input(0)), edge->argument), candidates_.size());
    if (!is_new) {
      if (edge->change == Change::kBreak) candidates_[known->second].edge.change = Change::kBreak;
      continue;
    }
    edge->pair = pairs_.emplace_back(LowerFirst(*edge)).View();
    edge->swapped = 0;
    candidates_.push_back({*edge, edge->Complexity(signature),
                           jaccard(edge->outcome(0).text, edge->outcome(1).text)});
  }
  std::ranges::sort(candidates_, [](const Candidate& a, const Candidate& b) {
    return a.complexity != b.complexity ? a.complexity < b.complexity
                                        : ComesBefore(a.edge.pair, b.edge.pair);
  });
  if (source != Source::kKind) return;
  MarkNarrowWindows(signature);
  AssignFamilies();
}

void Candidates::MarkNarrowWindows(const Signature& signature) {
  absl::flat_hash_map<uint64_t, std::vector<Candidate*>> lines;
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    if (edge.shapes[0].fine == edge.shapes[1].fine || edge.pair.validity() != Validity::kValidValid)
      continue;
    std::vector<Value> others(edge.input(0).begin(), edge.input(0).end());
    others[edge.argument] = 0;
    lines[HashOf(HashInput(others), edge.argument)].push_back(&candidate);
  }
  for (auto& [line, edges] : lines) {
    std::ranges::sort(edges, {},
                      [](const Candidate* candidate) { return candidate->edge.position(); });
    for (size_t i = 1; i < edges.size(); ++i) {
      const Edge& lower = edges[i - 1]->edge;
      const Edge& upper = edges[i]->edge;
      const double start = NumberAt(lower, signature);
      // A single float with a short text, such as 0.5, is no window.
      const bool lone_float =
          IsFloat(signature[lower.argument].type) && Gap(lower.position(), upper.position()) < 16;
      if (lower.shapes[1].fine == upper.shapes[0].fine && !lone_float &&
          NumberAt(upper, signature) - start < kNarrow * std::abs(start)) {
        edges[start > 0 ? i : i - 1]->ends_narrow_window = true;
      }
    }
  }
}

void Candidates::AssignFamilies() {
  absl::flat_hash_map<uint64_t, absl::flat_hash_set<uint64_t>> places;
  for (const Candidate& candidate : candidates_) {
    if (candidate.edge.change == Change::kBreak)
      places[StaircaseOf(candidate.edge)].insert(Low(candidate.edge.position()));
  }
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    std::vector<uint64_t>& families = candidate.families;
    candidate.is_stair =
        edge.change == Change::kBreak && places[StaircaseOf(edge)].size() > kMostSeparateBreaks;
    if (edge.shapes[0].fine != edge.shapes[1].fine) families = ShapeFamilies(candidate);
    if (edge.change == Change::kDigits) families.push_back(HashOf(Family::kDigits));
    if (edge.change == Change::kCoarse) continue;
    families.push_back(HashOf(Family::kSamePlace, edge.argument, Low(edge.position())));
    if (edge.change != Change::kBreak) continue;
    families.push_back(HashOf(Family::kOtherUnit, Outward(edge, {.words = true, .signs = true})));
    if (candidate.is_stair && !candidate.ends_narrow_window)
      families.push_back(HashOf(Family::kStairs, StaircaseOf(edge)));
  }
}

}  // namespace setbve

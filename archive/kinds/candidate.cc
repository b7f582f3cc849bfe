#include "archive/kinds/candidate.h"

#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "archive/kinds/keeping.h"
#include "archive/scoring/distance.h"

namespace setbve {
namespace {

constexpr double kNarrow = 2e-3;
constexpr double kLargeArgument = 1 << 15;
// With breaks at more places than this, a function is a staircase, and one step shows them all.
constexpr size_t kMostSeparateBreaks = 10;

enum class Family {
  kSameKind,
  kOtherUnit,
  kMirror,
  kSameEdit,
  kShorter,
  kSameCheck,
  kLonger,
  kRoundingNoise,
  kStairs,
  kSamePlace,
  kDigits,
  kWrap
};

OwnedPair LowerFirst(const Edge& edge) {
  OwnedPair pair(edge.pair);
  if (edge.swapped == 1) {
    std::ranges::rotate(pair.values, pair.values.begin() + std::ssize(pair.values) / 2);
    std::swap(pair.outcomes[0], pair.outcomes[1]);
  }
  return pair;
}

double NumberAt(const Edge& edge, size_t argument, const Signature& signature) {
  const Type type = signature[argument].type;
  const Value value = edge.input(1)[argument];
  return IsFloat(type) ? ToFloat(type, value) : static_cast<double>(value);
}

using Texts = std::array<std::string_view, 2>;

// The inner side comes first, so that an edge and its mirror image agree.
Texts Outward(const Edge& edge) {
  return {edge.outcome(edge.inner()).text, edge.outcome(1 - edge.inner()).text};
}

// Without the words that both begin with: "1d 1h 59s" and "1d 1h 1m" give "59s" and "1m".
Texts WithoutCommonStart(Texts texts) {
  auto& [a, b] = texts;
  for (size_t word = a.find(' ');
       !a.empty() && !b.empty() && a.substr(0, word) == b.substr(0, b.find(' '));
       word = a.find(' ')) {
    for (std::string_view& text : texts) text.remove_prefix(std::min(word, text.size() - 1) + 1);
  }
  return texts;
}

uint64_t FamilyOf(Family family, const Edge& edge, const Texts& texts, Omit omit) {
  return HashOf(family, edge.argument, Reduce(texts[0], omit), Reduce(texts[1], omit));
}

uint64_t StaircaseOf(const Edge& edge) { return HashOf(edge.OutlineKind(), edge.NumericChange()); }

std::vector<uint64_t> CoarseFamilies(const Edge& edge) {
  std::vector<uint64_t> families = {HashOf(Family::kSameKind, edge.CoarseKind())};
  if (edge.pair.validity() == Validity::kValidError) {
    const size_t error = edge.outcome(0).IsError() ? 0 : 1;
    families.push_back(HashOf(Family::kSameCheck, edge.argument, error, edge.shapes[error].coarse));
  } else if (edge.pair.validity() == Validity::kValidValid) {
    families.push_back(FamilyOf(Family::kSameEdit, edge, WithoutCommonStart(Outward(edge)),
                                {.numbers = true, .signs = true}));
  }
  return families;
}

// For a change in the lengths of numbers, which is mostly just how numbers are written.
uint64_t FineFamily(const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const Texts texts = Outward(edge);
  if (HasLongFraction(texts[0]) || HasLongFraction(texts[1])) return HashOf(Family::kRoundingNoise);
  const auto has_zero = [](std::string_view text) {
    const Numbers numbers = NumbersIn(text);
    return std::ranges::count(std::span(numbers.values).first(numbers.count), 0) > 0;
  };
  const double ratio = std::abs(NumbersIn(texts[0]).Combined() / NumbersIn(texts[1]).Combined());
  const bool leaps = ratio > 1e4 || ratio < 1e-4;  // As to a value that stands for an error.
  const bool is_real_break = edge.change == Change::kBreak && !candidate.is_stair;
  if (candidate.ends_narrow_window || is_real_break || leaps ||
      has_zero(texts[0]) != has_zero(texts[1])) {
    return HashOf(Family::kSameKind, edge.FineKind());
  }
  return texts[1].size() > texts[0].size() ? HashOf(Family::kLonger)
                                           : HashOf(Family::kShorter, edge.OutlineKind());
}

std::vector<uint64_t> FamiliesOf(const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const Texts texts = Outward(edge);
  std::vector<uint64_t> families;
  if (edge.change == Change::kCoarse) {
    families = CoarseFamilies(edge);
  } else {
    families.push_back(HashOf(Family::kSamePlace, edge.argument, Low(edge.position())));
    if (edge.shapes[0].fine != edge.shapes[1].fine) families.push_back(FineFamily(candidate));
    if (edge.change == Change::kDigits) families.push_back(HashOf(Family::kDigits));
    if (candidate.is_stair && edge.shapes[0].fine == edge.shapes[1].fine) {
      families.push_back(HashOf(Family::kStairs, StaircaseOf(edge)));
    }
  }
  const bool has_units = edge.pair.validity() == Validity::kValidValid &&
                         NumbersIn(texts[0]).count > 0 && NumbersIn(texts[1]).count > 0;
  families.push_back(HashOf(edge.change == Change::kCoarse,
                            FamilyOf(has_units ? Family::kOtherUnit : Family::kMirror, edge, texts,
                                     {.words = has_units, .signs = true})));
  // A symptom must not hide behind its sound twin.
  for (uint64_t& family : families) family += static_cast<uint64_t>(candidate.symptom);
  if (candidate.symptom == Symptom::kWrap) families.push_back(HashOf(Family::kWrap, edge.argument));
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
    // An error that quotes its argument differs at every step.
    if (!edge || (edge->change == Change::kDigits && edge->outcome(0).sort == Sort::kError)) {
      continue;
    }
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
  MarkSymptoms(signature);
  AssignFamilies();
}

void Candidates::MarkNarrowWindows(const Signature& signature) {
  absl::flat_hash_map<uint64_t, std::vector<Candidate*>> lines;
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    if (edge.shapes[0].fine == edge.shapes[1].fine ||
        edge.pair.validity() != Validity::kValidValid) {
      continue;
    }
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
      const double start = NumberAt(lower, lower.argument, signature);
      // A single float with a short text, such as 0.5, is no window.
      const bool lone_float =
          IsFloat(signature[lower.argument].type) && Gap(lower.position(), upper.position()) < 16;
      // Far from zero, every window in the last part of a compound text is narrow.
      const bool is_one_quantity = std::ranges::count(lower.outcome(1).text, ' ') < 3;
      // Round values have short texts, and narrow windows of their own. Faults have long ones.
      const bool is_longer = lower.outcome(1).text.size() >= lower.outcome(0).text.size() &&
                             upper.outcome(0).text.size() >= upper.outcome(1).text.size();
      if (lower.shapes[1].fine == upper.shapes[0].fine && is_longer && is_one_quantity &&
          !lone_float &&
          NumberAt(upper, upper.argument, signature) - start < kNarrow * std::abs(start)) {
        edges[start > 0 ? i : i - 1]->ends_narrow_window = true;
      }
    }
  }
}

void Candidates::MarkSymptoms(const Signature& signature) {
  const auto size = [&](const Edge& edge, size_t i) {
    return std::abs(NumberAt(edge, i, signature));
  };
  // For each argument, the least size at which it alone makes the result wrap.
  std::vector<double> limits(signature.size(), INFINITY);
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    candidate.symptom = edge.symptom();
    bool is_limit = candidate.symptom == Symptom::kWrap;
    for (size_t i = 0; i < limits.size(); ++i) {
      is_limit &= (size(edge, i) > kLargeArgument) == (i == edge.argument);
    }
    if (is_limit) {
      limits[edge.argument] = std::min(limits[edge.argument], size(edge, edge.argument));
    }
  }
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    for (size_t i = 0; i < limits.size(); ++i) {
      const bool is_the_wrap = candidate.symptom == Symptom::kWrap && i == edge.argument;
      candidate.follows_wrap |= !is_the_wrap && size(edge, i) > limits[i];
    }
  }
}

void Candidates::AssignFamilies() {
  absl::flat_hash_map<uint64_t, absl::flat_hash_set<uint64_t>> places;
  for (const Candidate& candidate : candidates_) {
    if (candidate.edge.change == Change::kBreak) {
      places[StaircaseOf(candidate.edge)].insert(Low(candidate.edge.position()));
    }
  }
  for (Candidate& candidate : candidates_) {
    const Edge& edge = candidate.edge;
    candidate.is_stair =
        edge.change == Change::kBreak && places[StaircaseOf(edge)].size() > kMostSeparateBreaks;
    candidate.families = FamiliesOf(candidate);
  }
}

}  // namespace setbve

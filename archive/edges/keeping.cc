#include "archive/edges/keeping.h"

#include <cmath>

#include "archive/edges/form.h"
#include "archive/edges/notes.h"
#include "archive/edges/rounding.h"
#include "suts/values/line.h"

namespace setbve::inline edges {
namespace {

// Each has slots of its own, so that a flood of one sort of kind cannot drown another.
enum class Table : uint8_t {
  kOutline,
  kErrors,
  kCoarse,
  kFine,
  kBreak,
  kDigits,
  kStretch,
  kScale,
  kTurning,
  kPart,
  kPower,
  kTrait
};
constexpr std::array<uint64_t, 6> kKindSlots = {1 << 12, 1 << 12, 1 << 13,
                                                1 << 13, 1 << 13, 1 << 10};

constexpr uint64_t kEvidenceSlots = 1 << 12;
constexpr uint64_t kPositionsPerKind = 16;
constexpr uint64_t kVariantsPerTurning = 8;
constexpr uint64_t kTracedKinds = 48;
constexpr uint64_t kTracedMinorKinds = 16;
constexpr int kTableShift = 32;

Key KeyIn(Table table, uint64_t slot) {
  const Key mixed = HashOf(table, slot) & ~(Key{0xff} << kTableShift);
  return mixed | Key{static_cast<uint8_t>(table) + 1U} << kTableShift;
}

Table TableOf(Key key) { return static_cast<Table>((key >> kTableShift & 0xff) - 1); }

uint64_t Whereabouts(const Signature& signature, Input input, int bits) {
  uint64_t hash = 0;
  for (size_t i = 0; i < input.size(); ++i) {
    hash = HashOf(hash, Quantise(signature[i].type, input[i], bits));
  }
  return hash;
}

// What the detectors of overshoots and of odd steps compare: an edge for each small value of each
// part of a result, and each steep step at a power of 2 or 10. Also an edge for each trait of the
// texts that are accepted.
void KeepEvidence(Archive& archive, const Signature& signature, Record record, const Edge& edge) {
  const auto keep = [&](Table table, uint64_t slot) {
    record.key = KeyIn(table, slot % kEvidenceSlots);
    archive[Source::kKind].Offer(record, Need::kAdjacentPair);
  };
  const bool has_sequence = HasSequence(signature);
  if (const std::optional<size_t> side = has_sequence ? edge.Accepted() : std::nullopt) {
    for (const uint16_t trait : TraitsOf(TextsIn(signature, edge.input(*side)))) {
      keep(Table::kTrait, HashOf(trait));
    }
  }
  if (edge.pair.validity() != Validity::kValidValid || edge.motion != Motion::kStep) return;
  for (const Outcome& outcome : edge.pair.outcomes) {
    if (has_sequence) break;
    for (const Part& part : PartsOf(outcome)) keep(Table::kPart, HashOf(part.name, part.value));
  }
  const Type type = edge.range->type;
  if (!OffsetFromPower(type, edge.position(), 2) && !OffsetFromPower(type, edge.position(), 10)) {
    return;
  }
  const double below = NumbersIn(edge.outcome(0).text).Combined();
  const double rise = NumbersIn(edge.outcome(1).text).Combined() - below;
  if (std::abs(rise) > std::abs(below) / 128) {
    keep(Table::kPower, HashOf(edge.line, Low(edge.position())));
  }
}

}  // namespace

EdgeNews KeepEdge(Archive& archive, const Signature& signature, const Edge& edge, bool trace) {
  const double score = 1 / (1 + edge.Complexity(signature));
  EdgeNews news;
  const auto keep = [&](Table table, uint64_t kind) {
    const Key key = KeyIn(table, kind % kKindSlots[static_cast<size_t>(table)]);
    const Admission admission =
        archive[Source::kKind].Offer({key, score, edge.pair}, Need::kAdjacentPair);
    news.new_kind |= admission == Admission::kInserted && table != Table::kDigits;
    news.simpler |= WasKept(admission);
    news.is_notable |= WasKept(admission) && table <= Table::kErrors;
  };
  if (edge.change == Change::kCoarse) {
    keep(Table::kOutline, edge.OutlineKind());
    keep(edge.pair.validity() == Validity::kValidValid ? Table::kCoarse : Table::kErrors,
         edge.CoarseKind());
  }
  if (edge.shapes[0].fine != edge.shapes[1].fine) {
    keep(Table::kFine, edge.FineKind());
    // A symptom must not hide behind a simpler, sound edge of the same shapes.
    if (const int symptom = edge.Wraps() ? 1 : edge.LateCarry(); symptom != 0) {
      keep(Table::kErrors, HashOf(edge.OutlineKind(), symptom));
    }
    if (edge.FailsAfterNines(signature)) keep(Table::kErrors, HashOf(edge.CoarseKind(), 9));
  }
  if (trace) KeepEvidence(archive, signature, {0, score, edge.pair}, edge);
  if (edge.change == Change::kDigits) {
    keep(Table::kDigits,
         HashOf(edge.CoarseKind(), edge.motion == Motion::kEdit ? 0 : edge.NumericChange()));
  }
  if (!trace || edge.change == Change::kDigits) return news;

  // The simplest stretches of a boundary are kept in detail, and the rest by order of magnitude.
  const bool major = edge.change != Change::kFine;
  const uint64_t region = major ? edge.CoarseKind() % kTracedKinds
                                : kTracedKinds + edge.CoarseKind() % kTracedMinorKinds;
  for (const auto& [table, bits, slots] :
       {std::tuple(Table::kStretch, 8, major ? 1024 : 128), std::tuple(Table::kScale, 1, 128)}) {
    const uint64_t place =
        HashOf(edge.CoarseKind(), Whereabouts(signature, edge.input(0), bits)) % slots;
    const Record record = {KeyIn(table, HashOf(region, place)), score, edge.pair};
    news.new_trace |= WasKept(archive[Source::kTrace].Offer(record, Need::kNewCell));
  }
  return news;
}

EdgeNews KeepBreak(Archive& archive, const Signature& signature, const Pair& pair,
                   const Effect& effect) {
  const std::optional<Edge> edge = Edge::Of(signature, pair, effect.form != Effect::Form::kNone);
  if (!edge) return {};
  EdgeNews news = KeepEdge(archive, signature, *edge, true);
  if (edge->change != Change::kBreak) return news;
  double complexity = edge->Complexity(signature);
  uint64_t change = edge->NumericChange();
  uint64_t place = HashOf(Low(edge->position()));
  if (effect.form == Effect::Form::kBend && edge->motion != Motion::kEdit) {
    // Rounding blurs a bend's place, so the estimates share a key, and the roundest of them wins.
    const Type type = edge->range->type;
    const auto digits = [&](size_t side) {
      return SignificantDigits(ToNumber(type, edge->numbers[side]));
    };
    complexity += std::min(digits(0), digits(1));
    change = HashOf(std::lround(32 * std::atan2(effect.slopes[0], effect.slopes[1])));
    place = Quantise(type, edge->position(), 5);
  }
  const uint64_t kind = HashOf(edge->CoarseKind(), change, place % kPositionsPerKind);
  const Record record = {
      KeyIn(Table::kBreak, kind % kKindSlots[static_cast<size_t>(Table::kBreak)]),
      1 / (1 + complexity), pair};
  const Admission admission = archive[Source::kKind].Offer(record, Need::kAdjacentPair);
  if (WasKept(admission)) KeepNote(archive, record, {.effect = effect});
  news.new_kind |= admission == Admission::kInserted;
  news.simpler |= WasKept(admission);
  return news;
}

void KeepLandmark(Archive& archive, const Signature& signature, const Pair& pair) {
  const size_t moving = *pair.Moving();
  const Value position = std::max(pair.input(0)[moving], pair.input(1)[moving]);
  if (!IsLandmark(position) || IsMoment(signature[moving].type) || !pair.IsAnswered() ||
      pair.validity() != Validity::kValidValid) {
    return;
  }
  const double score = 1 / (1 + Complexity(signature, pair.input(0)));
  archive[Source::kTrace].Offer({HashOf(moving, Low(position)) | 1, score, pair}, Need::kNewCell);
}

Key KeyOfTurning(Branch branch, uint64_t variant) {
  return KeyIn(Table::kTurning, HashOf(branch.id(), variant % kVariantsPerTurning));
}

bool IsTurning(const Record& kind) { return TableOf(kind.key) == Table::kTurning; }

std::optional<Edge> EdgeOf(const Signature& signature, const Record& record, Source source) {
  return Edge::Of(
      signature, record.pair,
      source == Source::kKind && (TableOf(record.key) == Table::kBreak || IsTurning(record)));
}

}  // namespace setbve::inline edges

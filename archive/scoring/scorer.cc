#include "archive/scoring/scorer.h"

#include "archive/records/pair_batch.h"
#include "suts/base/dispatch.h"

namespace setbve::inline scoring {
namespace {

// The bits of a cell's coordinates that each descriptor has. oan is mixed over them.
struct Bits {
  int start;
  int count;
};
constexpr std::array<Bits, 7> kLanes = {
    {{0, 2}, {0, 0}, {16, 16}, {32, 16}, {48, 16}, {2, 6}, {8, 2}}};

constexpr uint64_t Lane(Descriptor descriptor, uint64_t value) {
  return value << kLanes[static_cast<size_t>(descriptor)].start;
}
static_assert(kMaxTextBytes <= 0xffff);

constexpr int kOanShift = 11;

constexpr Key ToKey(uint64_t coordinates) { return std::max<Key>(HashOf(coordinates), 1); }

PointFacts FactsOf(const Signature& signature, Input input, const Outcome& outcome, bool uses_oan) {
  PointFacts facts = {.text_length = static_cast<uint16_t>(outcome.text.size()),
                      .is_error = static_cast<uint16_t>(outcome.IsError()),
                      .class_hash = uses_oan ? HashText(outcome.Class()) : 0};
  facts.lengths.AddPrinted(signature, input);
  return facts;
}

Key KeyOf(const PointFacts& a, const PointFacts& b, size_t arity, uint64_t mask, bool uses_oan) {
  using enum Descriptor;
  const LengthSums lengths = {static_cast<uint32_t>(2 * arity), a.lengths.total + b.lengths.total,
                              a.lengths.squares + b.lengths.squares};
  const uint64_t coordinates = Lane(kValidityGroup, a.is_error + b.is_error) |
                               Lane(kOutLengthDiff, std::abs(a.text_length - b.text_length)) |
                               Lane(kInLengthTotal, lengths.total) |
                               Lane(kInLengthVar, lengths.Variance());
  const uint64_t oan = uses_oan ? Oan(a.class_hash, b.class_hash) : 0;
  return ToKey((coordinates & mask) ^ oan << kOanShift);
}

Placement PlaceStructured(const Pair& pair, bool is_adjacent, const Signature& signature,
                          uint64_t mask, bool uses_oan) {
  using enum Descriptor;
  const auto& [first, second] = pair.outcomes;
  assert(!is_adjacent || pair.AdjacentIn(signature));
  const double distance = is_adjacent ? 1 : InputDistance(signature, pair.input(0), pair.input(1));
  const StructuredCoordinates place(signature, pair, distance);
  const uint64_t coordinates =
      Lane(kValidityGroup, static_cast<uint64_t>(pair.validity())) |
      Lane(kOutLengthDiff, place.out_length_diff) | Lane(kInLengthTotal, place.lengths.total) |
      Lane(kInLengthVar, place.lengths.Variance()) | Lane(kInClasses, place.classes) |
      Lane(kInEdit, static_cast<uint64_t>(place.edit));
  const uint64_t oan = uses_oan ? Oan(HashText(first.Class()), HashText(second.Class())) : 0;
  return {ToKey((coordinates & mask) ^ oan << kOanShift), distance};
}

SETBVE_HOT_LOOP void PlaceEach(const PairBatch& batch, const Signature& signature, uint64_t mask,
                               bool uses_oan, PointFacts* facts, std::span<Placement> placements) {
  WithArity(batch.arity(), [&](auto arity) {
    const auto input = [&, values = batch.input(0).data()](size_t point) {
      return Input(values + point * arity, arity);
    };
    const std::span<const Outcome> outcomes = batch.answers();
    for (size_t point = 0; point < outcomes.size(); ++point) {
      facts[point] = FactsOf(signature, input(point), outcomes[point], uses_oan);
    }
    for (size_t i = 0; i < placements.size(); ++i) {
      const auto [a, b] = batch.ends(i);
      placements[i] = {KeyOf(facts[a], facts[b], arity, mask, uses_oan),
                       InputDistance(input(a), input(b))};
    }
  });
}

}  // namespace

Key KeyOfCell(const Descriptors& descriptors, absl::FunctionRef<int64_t(Descriptor)> coordinate) {
  uint64_t packed = 0;
  for (const Descriptor descriptor : descriptors) {
    const auto value = static_cast<uint64_t>(coordinate(descriptor));
    packed ^= descriptor == Descriptor::kOan ? value << kOanShift : Lane(descriptor, value);
  }
  return ToKey(packed);
}

Scorer::Scorer(Scoring scoring)
    : scoring_(std::move(scoring)),
      is_structured_(HasStructured(scoring_.signature)),
      output_ceiling_(scoring_.distance == Distance::kJaccard && !scoring_.custom_distance
                          ? 1
                          : std::numeric_limits<double>::infinity()) {
  for (const Descriptor descriptor : scoring_.descriptors) {
    if (descriptor == Descriptor::kOan) {
      uses_oan_ = true;
    } else {
      coordinate_mask_ |=
          Lane(descriptor, (1 << kLanes[static_cast<size_t>(descriptor)].count) - 1);
    }
  }
}

Key Scorer::CellOf(const Pair& pair) const {
  if (scoring_.custom_cell) return ToKey(scoring_.custom_cell(pair));
  if (is_structured_) {
    return PlaceStructured(pair, false, scoring_.signature, coordinate_mask_, uses_oan_).cell;
  }
  const auto facts = [&](size_t side) {
    return FactsOf(scoring_.signature, pair.input(side), pair.outcomes[side], uses_oan_);
  };
  return KeyOf(facts(0), facts(1), pair.arity(), coordinate_mask_, uses_oan_);
}

void Scorer::Place(const PairBatch& batch, std::span<Placement> placements) {
  if (!is_structured_) {
    facts_.resize(std::max(facts_.size(), batch.points()));
    PlaceEach(batch, scoring_.signature, coordinate_mask_, uses_oan_, facts_.data(), placements);
  }
  for (size_t i = 0; is_structured_ && i < placements.size(); ++i) {
    placements[i] = PlaceStructured(batch[i], batch.IsKnownAdjacent(i), scoring_.signature,
                                    coordinate_mask_, uses_oan_);
  }
  if (!scoring_.custom_cell) return;
  for (size_t i = 0; i < placements.size(); ++i) {
    if (batch.IsAnswered(i)) placements[i].cell = CellOf(batch[i]);
  }
}

double Scorer::Pd(const Outcome& first, const Outcome& second, double input_distance) {
  if (input_distance == 0) return 0;
  if (scoring_.custom_distance) {
    const double distance = scoring_.custom_distance(first, second);
    return distance > 0 ? distance / input_distance : 0;  // NaN too gives 0.
  }
  if (scoring_.distance == Distance::kLength) {
    return static_cast<double>(LengthDistance(first.text, second.text)) / input_distance;
  }
  return jaccard_(first.text, second.text) / input_distance;
}

}  // namespace setbve::inline scoring

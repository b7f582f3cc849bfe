#include "islands/auto/shapes/shape_search.h"

#include "suts/base/hash.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/variation.h"

namespace setbve::inline auto_strategy {
namespace {

// A bisection takes tens of steps, so most pairs go to those, but never all.
constexpr uint64_t kStepsPerProbe = 3;
constexpr uint64_t kStepsPerProbeOnNews = 12;
constexpr size_t kMostProbes = 256;
constexpr size_t kMostPeaks = 256;

}  // namespace

ShapeSearch::ShapeSearch(const IslandContext& context)
    : context_(context),
      free_(FreeArguments(context.signature)),
      has_sequence_(HasSequence(context.signature)),
      witnesses_(context.signature),
      lexicon_(context),
      kinds_(context, context.archive[Source::kKind]),
      bisections_(context),
      next_seed_(context.island * context.signature.size()) {}

void ShapeSearch::Ask(PairBatch& batch) {
  if (bisections_.HasUnconfirmed() && urgency_ != Urgency::kConfirming && context_.random.Coin()) {
    urgency_ = Urgency::kConfirming;
    return bisections_.AskToConfirm(batch);
  }
  // Endless wordings keep the backlog full for ever, and only a probe can meet a new error.
  const bool is_busy = bisections_.HasNews() || bisections_.size() > kMostProbes;
  const uint64_t ratio = is_busy ? kStepsPerProbeOnNews : kStepsPerProbe;
  if (bisections_.size() > 0 && steps_ < ratio * last_probes_) {
    urgency_ = Urgency::kClosingIn;
    // Large batches mean a quick subject behind a round trip, which a thin batch pays in full.
    // Counting that lets bisections gather, where the last few would otherwise go alone.
    const size_t round_trip = batch.size() > kMostProbes ? batch.size() / 4 : 0;
    bisections_.Ask(batch);
    steps_ += std::max(batch.size(), std::min(round_trip, kMostProbes));
    return;
  }
  urgency_ = Urgency::kOrdinary;
  batch.Resize(std::min(batch.size(), kMostProbes));
  const bool has_edges = has_sequence_ && kinds_.Draw(batch, 2);
  for (size_t i = 0; i < batch.size(); ++i) {
    if (has_sequence_ && !witnesses_.empty() && !context_.random.OneIn(4)) {
      WriteStructuredProbe(batch.values(i), has_edges);
    } else {
      WriteProbe(batch.values(i));
    }
  }
  last_probes_ = batch.size();
  steps_ = 0;
}

void ShapeSearch::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  if (urgency_ == Urgency::kConfirming) return bisections_.TellConfirmed(batch);
  if (urgency_ == Urgency::kOrdinary) {
    for (size_t i = 0; i < batch.size(); ++i) Adopt(batch[i], false);
    return;
  }
  middles_.clear();
  for (PairBatch::Point middle = 0; middle < batch.size(); ++middle) {
    const Outcome& outcome = batch.answers()[middle];
    middles_.push_back(context_.shapes.Of(batch.input(middle), outcome));
    Observe(batch.input(middle), outcome, middles_.back());
  }
  bisections_.Tell(batch, middles_);
}

void ShapeSearch::Adopt(const Pair& pair, bool eager) {
  const std::array shapes = context_.shapes.Of(pair);
  for (const size_t side : {0, 1}) Observe(pair.input(side), pair.outcomes[side], shapes[side]);
  bisections_.Consider(pair, shapes, eager && shapes[0].coarse != shapes[1].coarse);
}

bool ShapeSearch::HasNewError(const Pair& pair) {
  return std::ranges::any_of(pair.outcomes, [&](const Outcome& outcome) {
    if (!outcome.IsError()) return false;
    auto seen = error_types_[HashText(outcome.Class()) % error_types_.size()];
    const bool is_new = !seen;
    seen = true;
    return is_new;
  });
}

void ShapeSearch::Observe(Input input, const Outcome& outcome, const Shape& shape) {
  if (!outcome.IsAnswered()) return;
  const bool is_new_shape = witnesses_.Observe(input, outcome, shape);
  if (has_sequence_) {
    if (is_new_shape) lexicon_.Hear(input, outcome);
    return;
  }
  if (!shape.has_several_numbers) return;
  for (const Part& part : PartsOf(outcome)) {
    if (peaks_.size() == kMostPeaks && !peak_of_part_.contains(part.name)) continue;
    const auto [place, is_new] = peak_of_part_.try_emplace(part.name, peaks_.size());
    Peak& peak = is_new ? peaks_.emplace_back() : peaks_[place->second];
    if (part.value < peak.value) continue;  // A tie moves it, so that it wanders along a ridge.
    peak.value = part.value;
    peak.input.assign(input.begin(), input.end());
    peak.pins = Pins(input);
  }
}

// Starts at or near the peak of a part that stays small, such as the days of a duration.
bool ShapeSearch::ClimbPeak(std::span<Value> input) {
  Random& random = context_.random;
  if (peaks_.empty() || !random.OneIn(3)) return false;
  const Peak& peak = peaks_[random.Below(peaks_.size())];
  if (peak.value == 0 || peak.value == Part::kLarge) return false;
  std::ranges::copy(peak.input, input.begin());
  while (!random.OneIn(3)) {
    const size_t other = free_[random.Below(free_.size())];
    input[other] = Nearby(context_.signature[other], input[other], random);
  }
  return true;
}

void ShapeSearch::WriteProbe(std::span<Value> values) {
  Random& random = context_.random;
  const Signature& signature = context_.signature;
  const size_t arity = signature.size();
  ++probes_;
  bool climbs = false;
  if (next_seed_ < context_.seeds.size() && random.Coin()) {
    std::copy_n(&context_.seeds[next_seed_], arity, values.begin());
    next_seed_ += context_.islands * arity;
  } else if (witnesses_.empty() || random.OneIn(5)) {
    const uint64_t manner = random.Below(3);
    for (size_t i = 0; i < arity; ++i) {
      values[i] = manner == 0 || probes_ < 32
                      ? SampleSmall(signature[i], 1 + static_cast<int>(random.Below(8)), random)
                      : (manner == 1 ? SampleSpecial(signature[i], random)
                                     : Vary(signature[i], Simplest(signature[i])));
    }
  } else if (climbs = ClimbPeak(values); !climbs) {
    std::ranges::copy(witnesses_.Draw(random), values.begin());
    // A witness with one argument changed is a new line to look along.
    if (free_.size() > 1 && random.OneIn(4)) {
      const size_t other = free_[random.Below(free_.size())];
      values[other] = Vary(signature[other], values[other]);
    }
  }
  std::copy_n(values.begin(), arity, &values[arity]);
  const size_t moved = free_[random.Below(free_.size())];
  const Argument& argument = signature[moved];
  if (climbs) {
    values[arity + moved] = Neighbour(argument, values[moved], random);
  } else if (!IsFloat(argument.type) && !IsStructured(argument.type) && random.OneIn(7)) {
    // The special values include the powers, where the steps of a staircase lie.
    values[moved] =
        random.OneIn(3) ? SampleSpecial(argument, random) : argument.Clamp(SampleLandmark(random));
    values[arity + moved] = argument.Step(values[moved], 1, true);
  } else {
    values[arity + moved] = Vary(argument, values[moved]);
  }
}

// One change or a few, or a piece of another input.
Value ShapeSearch::Rework(size_t position, Value value) {
  Random& random = context_.random;
  const Signature& signature = context_.signature;
  const Argument& argument = signature[position];
  if (!IsStructured(argument.type)) return Vary(argument, value);
  do {
    if (random.OneIn(8)) {
      const size_t other = free_[random.Below(free_.size())];
      const bool is_alike =
          signature[other].type == argument.type && signature[other].parts == argument.parts;
      value = Splice(argument, value, witnesses_.Draw(random)[is_alike ? other : position], random);
    } else {
      value = Edit(argument, value, random, lexicon_.Draw());
    }
  } while (random.OneIn(4));
  return value;
}

// A witness is the simplest of its sort. The seeds are richer, and an edge lies at some limit.
void ShapeSearch::WriteStructuredProbe(std::span<Value> values, bool has_edge) {
  Random& random = context_.random;
  const size_t arity = context_.signature.size();
  const uint64_t roll = random.Below(8);
  Input start = values.last(arity);
  if (roll < 2 && !context_.seeds.empty()) {
    start = context_.seeds.subspan(random.Below(context_.seeds.size() / arity) * arity, arity);
  } else if (roll < 6 || !has_edge) {
    start = witnesses_.Draw(random);
  } else if (roll == 6) {
    std::swap_ranges(values.begin(), values.begin() + std::ssize(start), &values[arity]);
  }
  std::ranges::copy(start, values.begin());
  if (random.OneIn(4)) {
    const size_t other = free_[random.Below(free_.size())];
    values[other] = Rework(other, values[other]);
  }
  std::copy_n(values.begin(), arity, &values[arity]);
  const size_t moved = free_[random.Below(free_.size())];
  values[arity + moved] = Rework(moved, values[moved]);
}

Value ShapeSearch::Vary(const Argument& argument, Value value) {
  Random& random = context_.random;
  // Most of what a structured value could be is refused, so its changes are mostly small.
  if (IsStructured(argument.type) && !random.OneIn(4)) {
    return Edit(argument, value, random, lexicon_.Draw());
  }
  // Large inputs are the likeliest to hang, so the first are small.
  if (probes_ < 64 && !random.OneIn(4)) {
    return SampleSmall(argument, 2 + static_cast<int>(probes_ / 4), random);
  }
  switch (random.Below(8)) {
    case 0:
    case 1:
    case 2:
      return SampleSpecial(argument, random);
    case 3:
      return SampleCompatible(argument, random);
    case 4:
      return SampleSmall(argument, std::min(WidthOf(argument.type), 40), random);
    case 5:
      return Simplify(argument, value, random);
    default:
      return Nearby(argument, value, random);
  }
}

}  // namespace setbve::inline auto_strategy

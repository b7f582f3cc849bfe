#include "engine/campaign/schedule.h"

#include <numeric>

namespace setbve::inline campaign {
namespace {

struct Round {
  double start;
  double end;
};

// Short at first, so that every phase soon has a turn; long later, so that changing costs nothing.
Round RoundAt(double spent, const Budget& budget) {
  double length = budget.InPairs() ? 1 << 20 : 2;
  const double longest = 256 * length;
  for (double start = 0;; start += length, length = std::min(2 * length, longest)) {
    if (start + 2 * length > budget.amount) return {start, budget.amount};
    if (spent < start + length) return {start, start + length};
  }
}

}  // namespace

std::string Budget::Describe() const {
  return IsEndless() ? "forever" : absl::StrFormat("%.15g%s", amount, InPairs() ? " pairs" : "s");
}

PhaseSplit ParseSplit(std::string_view text) {
  const std::vector<std::string_view> parts = Split(text, ',');
  PhaseSplit split = {-1, -1, -1};
  for (size_t i = 0; i < split.size() && parts.size() == split.size(); ++i) {
    split[i] = ToFloat(Type::kF64, ParseValue(Type::kF64, parts[i])) / 100;
  }
  const bool whole = std::abs(std::accumulate(split.begin(), split.end(), -1.0)) < 1e-9;
  if (!whole || std::ranges::min(split) < 0) {
    throw UsageError("%s is not three percentages that add up to 100; write one like 10,80,10",
                     Quoted(text));
  }
  return split;
}

Stage StageAt(double spent, const Budget& budget, const PhaseSplit& split, bool in_rounds) {
  const Round round =
      in_rounds || budget.IsEndless() ? RoundAt(spent, budget) : Round{0, budget.amount};
  double share = 0;
  Phase last = Phase::kSampler;
  for (const Phase phase : kPhases) {
    if (split[static_cast<size_t>(phase)] == 0) continue;
    share += split[static_cast<size_t>(phase)];
    double end = std::min(round.start + share * (round.end - round.start), round.end);
    if (budget.InPairs()) end = std::round(end);
    if (spent < end) return {phase, end};
    last = phase;
  }
  return {last, round.end};  // The shares fell short of 1 by a rounding.
}

}  // namespace setbve::inline campaign

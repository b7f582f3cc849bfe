#include "archive/run_info.h"

#include <algorithm>

namespace setbve::inline archive {
namespace {

constexpr size_t kMaxCurvePoints = 400;

template <typename Array>
void AddEach(Array& total, const Array& part) {
  std::ranges::transform(total, part, total.begin(), std::plus{});
}

}  // namespace

void Counts::Add(const Counts& other) {
  AddEach(pairs, other.pairs);
  AddEach(seconds, other.seconds);
  AddEach(faults, other.faults);
  calls += other.calls;
  inserted += other.inserted;
  improved += other.improved;
  rejected += other.rejected;
  no_room += other.no_room;
  lock_waits += other.lock_waits;
}

void Extend(std::vector<CurvePoint>& curve, const CurvePoint& point) {
  curve.push_back(point);
  if (curve.size() <= kMaxCurvePoints) return;
  // Drops the point that leaves the least gap for its age, so the steep start keeps its detail.
  // A change of phase counts for more.
  const auto loss = [&](size_t i) {
    const bool turning = curve[i].phase != curve[i + 1].phase;
    const double gap = curve[i + 1].seconds - curve[i - 1].seconds;
    return (turning ? 8 : 1) * gap / (curve[i].seconds + point.seconds / 10);
  };
  size_t dropped = 1;
  for (size_t i = 2; i + 1 < curve.size(); ++i) {
    if (loss(i) < loss(dropped)) dropped = i;
  }
  curve.erase(curve.begin() + static_cast<ptrdiff_t>(dropped));
}

std::optional<std::string> FirstDifference(const Identity& found, const Identity& wanted) {
  // Pairs hold their inputs by position, so the arguments' labels may differ.
  const auto values = [](Argument argument) {
    if (!argument.by_name) argument.name.clear();
    return argument;
  };
  const bool alike = std::ranges::equal(found.signature, wanted.signature, {}, values, values);
  const auto facts = [&](const Identity& identity) {
    return std::array<std::pair<std::string_view, std::string>, 5>{{
        {"subject is", Printable(identity.subject)},
        {"old version is", identity.against.empty() ? "none" : Printable(identity.against)},
        {"signature is", alike ? "" : PrintSignature(identity.signature)},
        {"descriptors are", PrintDescriptors(identity.descriptors)},
        {"distance is", std::string(kDistanceNames[identity.distance])},
    }};
  };
  const auto found_facts = facts(found);
  const auto wanted_facts = facts(wanted);
  const auto [is, should_be] = std::ranges::mismatch(found_facts, wanted_facts);
  if (is == found_facts.end()) return std::nullopt;
  return absl::StrFormat("its %s %s, not %s", is->first, is->second, should_be->second);
}

Counts RunInfo::Totals() const {
  Counts totals;
  for (const Leg& leg : legs) totals.Add(leg.counts);
  return totals;
}

}  // namespace setbve::inline archive

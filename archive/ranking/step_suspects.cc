// Edges that are out of place among their neighbours along one argument.
#include <map>

#include "absl/strings/str_format.h"
#include "archive/ranking/detectors.h"
#include "suts/base/text.h"
#include "suts/values/line.h"

namespace setbve::inline ranking {
namespace {

constexpr double kNarrowShare = 2e-3;  // Of a window's distance from zero.
constexpr size_t kFewestSteps = 6;

// The edges along one argument with the others held still, in order.
using EdgeRow = std::vector<const Candidate*>;

std::map<uint64_t, EdgeRow> EdgeRows(const Inquiry& inquiry) {
  std::map<uint64_t, EdgeRow> rows;
  for (const Candidate& candidate : inquiry.kinds) {
    const Edge& edge = candidate.edge;
    if (edge.pair.validity() != Validity::kValidValid || edge.outcome(0) == edge.outcome(1) ||
        edge.motion != Motion::kStep || IsMoment(edge.range->type)) {
      continue;
    }
    const Track track = *Track::Between(inquiry.signature, edge.input(0), edge.input(1));
    rows[HashOf(HashInput(track.With(edge.input(0), edge.range->Clamp(0))), edge.line)].push_back(
        &candidate);
  }
  for (auto& [line, row] : rows) {
    std::ranges::sort(row, {}, [](const Candidate* each) { return each->edge.position(); });
  }
  return rows;
}

// Most steps lie at the same offset from a power of `base`, say just after it. Accuses the few that
// lie at another offset.
void DetectOddSteps(Inquiry& inquiry, const EdgeRow& row, int base) {
  std::map<double, EdgeRow> by_offset;
  size_t steps = 0;
  for (size_t i = 1; i < row.size(); ++i) {
    const Edge& edge = row[i]->edge;
    const std::optional<double> offset = OffsetFromPower(edge.range->type, edge.position(), base);
    const Edge& previous = row[i - 1]->edge;
    const bool ends_a_tread =
        previous.outcome(1) == edge.outcome(0) && Gap(previous.position(), edge.position()) > 1;
    if (!offset || !ends_a_tread) continue;
    by_offset[*offset].push_back(row[i]);
    ++steps;
  }
  const auto usual =
      std::ranges::max_element(by_offset, {}, [](const auto& each) { return each.second.size(); });
  if (steps < kFewestSteps || 3 * usual->second.size() < 2 * steps) return;
  for (const auto& [offset, odd] : by_offset) {
    if (offset == usual->first) continue;
    const char* const when = offset < usual->first ? "earlier" : "later";
    for (const Candidate* candidate : odd) {
      if (candidate->HasOwnCondition()) continue;
      inquiry.Accuse(
          *candidate,
          {Sign::kOddStep,
           absl::StrFormat("this step comes %s than those at the other powers of %d", when, base)});
    }
  }
}

// A few inputs give a longer text than those on either side, as "10.00 k" between "9.99 k" and
// "10.0 k". A shorter text is just a round value.
void DetectNarrowWindow(Inquiry& inquiry, const Candidate& first, const Candidate& second) {
  const Edge& lower = first.edge;
  const Edge& upper = second.edge;
  const Outcome& inside = lower.outcome(1);
  const auto stands_out = [&](const Edge& edge, size_t side) {
    return edge.shapes[0].fine != edge.shapes[1].fine &&
           inside.text.size() > edge.outcome(side).text.size();
  };
  const Type type = lower.range->type;
  // A single float with a short text, such as 0.5, is no window.
  const bool is_lone_float = IsFloat(type) && Gap(lower.position(), upper.position()) < 16;
  if (inside != upper.outcome(0) || inside.sort != Sort::kString || is_lone_float ||
      NumbersIn(inside.text).count != 1 || HasLongFraction(inside.text) || !stands_out(lower, 0) ||
      !stands_out(upper, 1) || (first.HasOwnCondition() && second.HasOwnCondition()) ||
      Span(type, lower.position(), upper.position()) > kNarrowShare * lower.Size()) {
    return;
  }
  // Such a window often ends in a late carry, which is then the same fault.
  Judgement judgement = {Sign::kNarrowWindow,
                         "only a narrow window of inputs gives " + Quoted(inside.text)};
  if (const int count = std::max(lower.LateCarry(), upper.LateCarry()); count != 0) {
    judgement.keys = {HashOf(Sign::kLateCarry, count)};
  }
  for (const Candidate* end : {&first, &second}) inquiry.Accuse(*end, judgement);
}

}  // namespace

void FindStepSuspects(Inquiry& inquiry) {
  for (const auto& [line, row] : EdgeRows(inquiry)) {
    for (const int base : {2, 10}) DetectOddSteps(inquiry, row, base);
    for (size_t i = 1; i < row.size(); ++i) DetectNarrowWindow(inquiry, *row[i - 1], *row[i]);
  }
}

}  // namespace setbve::inline ranking

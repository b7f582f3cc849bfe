#include "engine/regression/check.h"

#include <cmath>

#include "archive/kinds/shape.h"
#include "engine/regression/bend.h"
#include "engine/regression/guards.h"
#include "suts/isolation/tidy.h"

namespace setbve {
namespace {

// For all the searches together, which a subject that hangs would drag out.
constexpr Seconds kSearchLimit{20};
constexpr double kRoundingTolerance = 3;

// Today's answers along the argument in which one boundary moves.
class Line {
 public:
  Line(Sut& sut, const Signature& signature, const Pair& pair)
      : sut_(sut),
        position_(*pair.Moving()),
        argument_(signature[position_]),
        input_(pair.input(0).begin(), pair.input(0).end()),
        low_(input_[position_]),
        lacks_digests_(std::ranges::any_of(pair.outcomes, LacksDigest)) {}

  Value End(size_t side) const { return low_ + static_cast<Value>(side); }
  Value Step(Value from, Steps steps, bool down) const { return argument_.Step(from, steps, down); }
  double Number(Value at) const {
    return IsFloat(argument_.type) ? ToFloat(argument_.type, at) : static_cast<double>(at);
  }

  const Argument& argument() const { return argument_; }

  OwnedOutcome WholeAt(Value at) {
    input_[position_] = at;
    return Answers(sut_, input_, input_.size()).front();
  }

  OwnedOutcome At(Value at) {
    const OwnedOutcome answer = WholeAt(at);
    return Comparable(lacks_digests_ ? WithoutDigest(answer.View()) : answer.View());
  }

  OwnedPair PairAt(Value low) {
    OwnedPair pair;
    for (const size_t side : {0, 1}) {
      pair.outcomes[side] = At(low + static_cast<Value>(side));
      pair.values.insert(pair.values.end(), input_.begin(), input_.end());
    }
    return pair;
  }

  // The pair where `goes_on` stops being true: by doubling steps from `inside`, then by halving.
  std::optional<OwnedPair> FindEnd(Value inside, bool down, absl::FunctionRef<bool(Value)> goes_on,
                                   const Deadline& deadline) {
    Value outside = inside;
    for (Steps stride = 1; outside == inside; stride = std::max(stride, 2 * stride)) {
      outside = Step(inside, stride, down);
      if (outside == inside || deadline.Passed()) return std::nullopt;
      if (goes_on(outside)) inside = outside;
    }
    while (Gap(inside, outside) > 1) {
      if (deadline.Passed()) return std::nullopt;
      const Value middle = Midpoint(inside, outside);
      (goes_on(middle) ? inside : outside) = middle;
    }
    return PairAt(std::min(inside, outside));
  }

 private:
  Sut& sut_;
  size_t position_;
  const Argument& argument_;
  std::vector<Value> input_;
  Value low_;
  bool lacks_digests_;
};

Finding Conclude(const OwnedPair& was, const OwnedPair& now, std::optional<OwnedPair> found) {
  return found ? Finding{Verdict::kMoved, was, std::move(*found)}
               : Finding{Verdict::kVanished, was, now};
}

Finding FollowShape(Line& line, const OwnedPair& was, const OwnedPair& now, uint64_t Shape::*level,
                    const Deadline& deadline) {
  const auto shape = [&](const OwnedOutcome& outcome) { return ShapeOf(outcome.View()).*level; };
  const uint64_t here = shape(now.outcomes[0]);
  if (here != shape(now.outcomes[1])) return {Verdict::kChanged, was, now};
  // If both sides now look as the upper one did, the boundary has gone down.
  const bool down = here == shape(was.outcomes[1]);
  std::optional<OwnedPair> found = line.FindEnd(
      line.End(down ? 0 : 1), down, [&](Value at) { return shape(line.At(at)) == here; }, deadline);
  if (found && (shape(found->outcomes[0]) != shape(was.outcomes[0]) ||
                shape(found->outcomes[1]) != shape(was.outcomes[1]))) {
    found.reset();
  }
  if (!found && level == &Shape::fine && now.outcomes[0] != now.outcomes[1]) {
    return {Verdict::kChanged, was, now};
  }
  return Conclude(was, now, std::move(found));
}

// A jump or a bend, of which side `kept` is as it was. If the numbers now run straight through,
// it follows them to where they leave that line.
Finding FollowNumbers(Line& line, const OwnedPair& was, const OwnedPair& now, size_t kept,
                      double most_tolerance, const Deadline& deadline) {
  const auto height = [](const OwnedOutcome& outcome) {
    return NumbersIn(outcome.text).Combined();
  };
  const double tolerance =
      std::min(std::abs(height(now.outcomes[1 - kept]) - height(was.outcomes[1 - kept])) / 2,
               most_tolerance);
  const double start = height(now.outcomes[kept]);
  const auto run = [&](Value at) { return line.Number(at) - line.Number(line.End(kept)); };
  double slope = (height(now.outcomes[1 - kept]) - start) / run(line.End(1 - kept));
  const auto goes_on = [&](Value at) {
    const OwnedOutcome outcome = line.At(at);
    const bool straight =
        ShapeOf(outcome.View()).coarse == ShapeOf(now.outcomes[kept].View()).coarse &&
        std::abs(height(outcome) - start - slope * run(at)) <=
            tolerance + 1e-12 * std::abs(height(outcome));
    if (straight && run(at) != 0) slope = (height(outcome) - start) / run(at);
    return straight;
  };
  const bool down = kept == 1;
  if (!goes_on(line.Step(line.End(kept), 1, !down))) return {Verdict::kChanged, was, now};
  std::optional<OwnedPair> found = line.FindEnd(line.End(1 - kept), down, goes_on, deadline);
  if (found && tolerance == most_tolerance) {  // A curve leaves the line too, but without a jump.
    const double step = height(found->outcomes[1]) - height(found->outcomes[0]);
    if (std::abs(step - slope) <= std::max(tolerance, std::abs(slope))) found.reset();
  }
  // Where the numbers turn flat, the last step that still changes them is the edge.
  if (found && found->outcomes[0] == found->outcomes[1]) {
    found = line.PairAt(found->values[*found->View().Moving()] + (down ? 1 : -1));
  }
  return Conclude(was, now, std::move(found));
}

Finding Examine(Line& line, const OwnedPair& was, const Deadline& deadline) {
  const OwnedPair now = line.PairAt(line.End(0));
  // A resumed run can pair a cut text that has a digest with one that has none.
  if (std::ranges::equal(was.outcomes, now.outcomes, IsAsRecorded, &OwnedOutcome::View,
                         &OwnedOutcome::View)) {
    return {Verdict::kHolds, was, now};
  }
  const std::array shapes = {ShapeOf(was.outcomes[0].View()), ShapeOf(was.outcomes[1].View())};
  if (shapes[0].coarse != shapes[1].coarse) {
    return FollowShape(line, was, now, &Shape::coarse, deadline);
  }
  for (const size_t kept : {0, 1}) {
    const bool only_numbers = ShapeOf(now.outcomes[1 - kept].View()).coarse == shapes[0].coarse;
    if (now.outcomes[kept] != was.outcomes[kept] || !only_numbers) continue;
    // A jump may have shrunk as it moved, so at first only rounding is forgiven.
    Finding finding = FollowNumbers(line, was, now, kept, kRoundingTolerance, deadline);
    return finding.verdict == Verdict::kMoved
               ? finding
               : FollowNumbers(line, was, now, kept, INFINITY, deadline);
  }
  if (shapes[0].fine != shapes[1].fine) return FollowShape(line, was, now, &Shape::fine, deadline);
  const bool levelled = now.outcomes[0] == now.outcomes[1] && was.outcomes[0] != was.outcomes[1];
  return {levelled ? Verdict::kVanished : Verdict::kChanged, was, now};
}

// The guards speak first: a bend that has moved may change nothing at its old place.
Finding ExamineWithGuards(Line& line, const GuardedEdge& was, const Deadline& deadline) {
  std::vector<ProfilePoint> guards;
  std::vector<Drift> drifts;
  for (const ProfilePoint& guard : was.guards) {
    if (!line.argument().Holds(guard.position)) {
      guards.push_back(guard);
      continue;
    }
    const OwnedOutcome answer = line.WholeAt(guard.position);
    const OwnedOutcome now = Comparable(answer.View());
    if (!IsAsRecorded(guard.outcome.View(), now.View())) drifts.push_back({guard, now});
    if (!answer.View().DependsOnMachine()) guards.push_back({guard.position, now});
  }
  Finding finding = {Verdict::kChanged, was.edge, line.PairAt(line.End(0))};
  const auto today = [&](Value at) { return line.At(at); };
  if (const auto bend = drifts.empty() ? std::nullopt : FindBend(line.argument(), was, today);
      !bend) {
    finding = Examine(line, was.edge, deadline);
    if (finding.verdict == Verdict::kHolds && !drifts.empty()) finding.verdict = Verdict::kChanged;
  } else if (bend->low != line.End(0)) {
    finding = {Verdict::kMoved, was.edge, line.PairAt(bend->low), bend->is_exact};
  }
  finding.drifts = std::move(drifts);
  finding.guards = std::move(guards);
  return finding;
}

// Whether a call lies on the ground that a boundary has moved over.
bool HasSwept(const Finding& finding, Input input) {
  if (finding.verdict != Verdict::kMoved) return false;
  const Pair was = finding.was.View();
  const size_t moving = *was.Moving();
  const auto [from, to] = std::minmax(finding.was.values[moving], finding.now.values[moving]);
  return input[moving] > from && input[moving] <= to &&
         std::ranges::equal(input, InputAt(was, input[moving]));
}

// A boundary still holds if only its neighbour's move has reached its guards.
void Acquit(std::span<Finding> findings) {
  for (Finding& finding : findings) {
    const auto is_explained = [&](const Drift& drift) {
      const std::vector<Value> input = InputAt(finding.was.View(), drift.was.position);
      return std::ranges::any_of(findings,
                                 [&](const Finding& other) { return HasSwept(other, input); });
    };
    if (finding.verdict == Verdict::kChanged && finding.was == finding.now &&
        std::ranges::all_of(finding.drifts, is_explained)) {
      finding.verdict = Verdict::kHolds;
    }
  }
}

// Those on which two measurements agree.
std::vector<ProfilePoint> FreshGuards(Sut& sut, const Signature& signature, const Pair& edge,
                                      const Deadline& deadline) {
  std::vector<ProfilePoint> guards = MeasureGuards(sut, signature, edge, deadline);
  const std::vector<ProfilePoint> again = MeasureGuards(sut, signature, edge, deadline);
  std::erase_if(guards,
                [&](const ProfilePoint& guard) { return std::ranges::count(again, guard) == 0; });
  for (ProfilePoint& guard : guards) guard.outcome = Comparable(guard.outcome.View());
  return guards;
}

}  // namespace

std::vector<Finding> CheckBoundaries(const BaselineFile& baseline, const Subject& subject) {
  const Signature& signature = subject.signature;
  const auto floats = [](const Argument& argument) {
    return IsFloat(argument.type) ? argument.type : Type::kI128;
  };
  if (!std::ranges::equal(signature, baseline.signature, {}, floats, floats)) {
    throw UsageError(
        "the boundaries are for %s, and the subject takes %s; check a wrapper that matches",
        PrintSignature(baseline.signature), PrintSignature(signature));
  }
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(kSearchLimit)};
  std::vector<Finding> findings;
  for (const GuardedEdge& boundary : baseline.boundaries) {
    const OwnedPair& was = boundary.edge;
    bool in_range = true;
    for (size_t i = 0; i < was.values.size(); ++i) {
      in_range &= signature[i % signature.size()].Holds(was.values[i]);
    }
    if (!in_range) {
      findings.push_back({Verdict::kSkipped, was, was, true, {}, boundary.guards});
      continue;
    }
    Line line(*sut, signature, was.View());
    Finding& finding = findings.emplace_back(ExamineWithGuards(line, boundary, deadline));
    // A boundary that was there all along is not where this one went.
    if (finding.verdict == Verdict::kMoved &&
        std::ranges::count(baseline.boundaries, finding.now, &GuardedEdge::edge) > 0) {
      finding = {Verdict::kVanished, was, line.PairAt(line.End(0))};
    }
  }
  Acquit(findings);
  return findings;
}

BaselineFile Updated(BaselineFile baseline, std::span<const Finding> findings,
                     const Subject& subject) {
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(kSearchLimit)};
  baseline.boundaries.clear();
  for (const Finding& finding : findings) {
    if (finding.verdict == Verdict::kVanished) continue;
    GuardedEdge& boundary =
        baseline.boundaries.emplace_back(GuardedEdge{finding.now, finding.guards});
    if (finding.drifts.empty() && finding.verdict != Verdict::kMoved) continue;
    if (boundary.guards.empty() || finding.verdict == Verdict::kHolds) continue;
    // The old ones were chosen for the old place and the old rounding.
    std::vector<ProfilePoint> fresh =
        FreshGuards(*sut, subject.signature, finding.now.View(), deadline);
    if (!fresh.empty()) boundary.guards = std::move(fresh);
  }
  return baseline;
}

}  // namespace setbve

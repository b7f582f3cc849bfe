#include "engine/check/check.h"

#include <cmath>

#include "archive/edges/shape.h"
#include "engine/check/bend.h"
#include "engine/check/guards.h"
#include "suts/isolation/tidy.h"
#include "suts/subject/hidden_fields.h"
#include "suts/values/narrowing.h"

namespace setbve::inline check {
namespace {

// For all the searches together, which a subject that hangs would drag out.
constexpr Seconds kSearchLimit{20};
constexpr double kRoundingTolerance = 3;

// Calls today's subject, and puts its answers in the form in which a boundary's were recorded.
class Asker {
 public:
  Asker(Sut& sut, const Pair& was)
      : sut_(sut),
        lacks_digests_(std::ranges::any_of(was.outcomes, LacksDigest)),
        lacks_notes_(std::ranges::none_of(was.outcomes, HasNotes)) {}

  OwnedOutcome Whole(Input input) const { return Answers(sut_, input, input.size()).front(); }

  OwnedOutcome Ask(Input input) const {
    OwnedOutcome answer = Whole(input);
    const bool is_cut = answer.text.find(kCutMark) != std::string::npos;
    if (lacks_notes_ && !is_cut) answer = WithoutNotes(answer.View());
    return Comparable(lacks_digests_ ? WithoutDigest(answer.View()) : answer.View());
  }

  OwnedPair Ask(Input first, Input second) const {
    std::vector<Value> values(first.begin(), first.end());
    values.insert(values.end(), second.begin(), second.end());
    return OwnedPair({values, {Ask(first).View(), Ask(second).View()}});
  }

 private:
  Sut& sut_;
  bool lacks_digests_;
  bool lacks_notes_;
};

// Today's answers along the number in which one boundary moves.
class Line {
 public:
  Line(const Asker& asker, const ProfileLine& profile) : asker_(asker), profile_(profile) {}

  const ProfileLine& profile() const { return profile_; }
  Value End(size_t side) const { return profile_.low() + static_cast<Value>(side); }
  Value Step(Value from, Steps steps, bool down) const {
    return profile_.range().Step(from, steps, down);
  }
  double Number(Value at) const { return ToNumber(profile_.range().type, at); }

  OwnedOutcome WholeAt(Value at) const { return asker_.Whole(profile_.InputAt(at)); }
  OwnedOutcome At(Value at) const { return asker_.Ask(profile_.InputAt(at)); }
  OwnedPair PairAt(Value low) const {
    return asker_.Ask(profile_.InputAt(low), profile_.InputAt(low + 1));
  }

  // The pair where `goes_on` stops being true.
  std::optional<OwnedPair> FindEnd(Value inside, bool down, absl::FunctionRef<bool(Value)> goes_on,
                                   const Deadline& deadline) const {
    auto narrowing = Narrowing::Toward(inside, down ? profile_.range().low : profile_.range().high);
    while (!narrowing.IsDone()) {
      if (deadline.Passed()) return std::nullopt;
      narrowing.Tell(narrowing.Next(), goes_on(narrowing.Next()));
    }
    return narrowing.is_bracketed() ? std::optional(PairAt(narrowing.lower())) : std::nullopt;
  }

 private:
  const Asker& asker_;
  const ProfileLine& profile_;
};

Finding Conclude(const OwnedPair& was, const OwnedPair& now, std::optional<OwnedPair> found) {
  return found ? Finding{Fate::kMoved, was, std::move(*found)} : Finding{Fate::kVanished, was, now};
}

Finding FollowShape(const Line& line, const OwnedPair& was, const OwnedPair& now,
                    uint64_t Shape::*level, const Deadline& deadline) {
  const auto shape = [&](const OwnedOutcome& outcome) { return ShapeOf(outcome.View()).*level; };
  const uint64_t here = shape(now.outcomes[0]);
  if (here != shape(now.outcomes[1])) return {Fate::kChanged, was, now};
  // If both sides now look as the upper one did, the boundary has gone down.
  const bool down = here == shape(was.outcomes[1]);
  std::optional<OwnedPair> found = line.FindEnd(
      line.End(down ? 0 : 1), down, [&](Value at) { return shape(line.At(at)) == here; }, deadline);
  if (found && (shape(found->outcomes[0]) != shape(was.outcomes[0]) ||
                shape(found->outcomes[1]) != shape(was.outcomes[1]))) {
    found.reset();
  }
  if (!found && level == &Shape::fine && now.outcomes[0] != now.outcomes[1]) {
    return {Fate::kChanged, was, now};
  }
  return Conclude(was, now, std::move(found));
}

// A jump or a bend, of which side `kept` is as it was. If the numbers now run straight through,
// it follows them to where they leave that line.
Finding FollowNumbers(const Line& line, const OwnedPair& was, const OwnedPair& now, size_t kept,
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
  if (!goes_on(line.Step(line.End(kept), 1, !down))) return {Fate::kChanged, was, now};
  std::optional<OwnedPair> found = line.FindEnd(line.End(1 - kept), down, goes_on, deadline);
  if (found && tolerance == most_tolerance) {  // A curve leaves the line too, but without a jump.
    const double step = height(found->outcomes[1]) - height(found->outcomes[0]);
    if (std::abs(step - slope) <= std::max(tolerance, std::abs(slope))) found.reset();
  }
  // Where the numbers turn flat, the last step that still changes them is the edge.
  if (found && found->outcomes[0] == found->outcomes[1]) {
    const std::optional<Value> low = line.profile().PositionOf(found->View().input(0));
    found = low ? std::optional(line.PairAt(*low + (down ? 1 : -1))) : std::nullopt;
  }
  return Conclude(was, now, std::move(found));
}

// A resumed run can pair a text of an earlier release with one of this, so either may lack a part.
bool AreAlikeOnRecord(const OwnedOutcome& was, const OwnedOutcome& now) {
  return IsAsRecorded(now.View(), was.View()) || WithoutDigest(was.View()) == now.View();
}

bool Holds(const OwnedPair& was, const OwnedPair& now) {
  return std::ranges::equal(was.outcomes, now.outcomes, AreAlikeOnRecord);
}

// By its two calls alone.
Finding ExamineInPlace(const OwnedPair& was, const OwnedPair& now) {
  if (Holds(was, now)) return {Fate::kHolds, was, now};
  const bool levelled = now.outcomes[0] == now.outcomes[1] && was.outcomes[0] != was.outcomes[1];
  return {levelled ? Fate::kVanished : Fate::kChanged, was, now};
}

Finding Examine(const Line& line, const OwnedPair& was, const Deadline& deadline) {
  const OwnedPair now = line.PairAt(line.End(0));
  if (Holds(was, now)) return {Fate::kHolds, was, now};
  const std::array shapes = {ShapeOf(was.outcomes[0].View()), ShapeOf(was.outcomes[1].View())};
  if (shapes[0].coarse != shapes[1].coarse) {
    return FollowShape(line, was, now, &Shape::coarse, deadline);
  }
  for (const size_t kept : {0, 1}) {
    const bool only_numbers = ShapeOf(now.outcomes[1 - kept].View()).coarse == shapes[0].coarse;
    if (now.outcomes[kept] != was.outcomes[kept] || !only_numbers) continue;
    // A jump may have shrunk as it moved, so at first only rounding is forgiven.
    Finding finding = FollowNumbers(line, was, now, kept, kRoundingTolerance, deadline);
    return finding.fate == Fate::kMoved ? finding
                                        : FollowNumbers(line, was, now, kept, INFINITY, deadline);
  }
  if (shapes[0].fine != shapes[1].fine) return FollowShape(line, was, now, &Shape::fine, deadline);
  return ExamineInPlace(was, now);
}

// The guards are asked first, since a bend that has moved may change nothing at its old place.
Finding ExamineWithGuards(const Line& line, const GuardedEdge& was, const Deadline& deadline) {
  std::vector<ProfilePoint> guards;
  std::vector<Drift> drifts;
  for (const ProfilePoint& guard : was.guards) {
    if (!line.profile().range().Holds(guard.position)) {
      guards.push_back(guard);
      continue;
    }
    const OwnedOutcome answer = line.WholeAt(guard.position);
    const OwnedOutcome now = Comparable(answer.View());
    if (!AreAlikeOnRecord(guard.outcome, now)) {
      drifts.push_back({line.profile().InputAt(guard.position), Gap(guard.position, line.End(0)),
                        guard.outcome, now});
    }
    if (!answer.View().DependsOnMachine()) guards.push_back({guard.position, now});
  }
  Finding finding = {Fate::kChanged, was.edge, line.PairAt(line.End(0))};
  const auto today = [&](Value at) { return line.At(at); };
  if (const auto bend = drifts.empty() ? std::nullopt : FindBend(line.profile(), was, today);
      !bend) {
    finding = Examine(line, was.edge, deadline);
    if (finding.fate == Fate::kHolds && !drifts.empty()) finding.fate = Fate::kChanged;
  } else if (bend->low != line.End(0)) {
    finding = {Fate::kMoved, was.edge, line.PairAt(bend->low), bend->is_exact};
  }
  finding.drifts = std::move(drifts);
  finding.guards = std::move(guards);
  return finding;
}

// Whether an input lies between a moved boundary's old place and its new one.
bool HasSwept(const Signature& signature, const Finding& finding, Input input) {
  if (finding.fate != Fate::kMoved) return false;
  const std::optional<ProfileLine> line = ProfileLine::Through(signature, finding.was.View());
  if (!line) return false;
  const std::optional<Value> position = line->PositionOf(input);
  const std::optional<Value> now = line->PositionOf(finding.now.View().input(0));
  return position && now && *position > std::min(line->low(), *now) &&
         *position <= std::max(line->low(), *now);
}

// A boundary still holds if its guards have changed only because another boundary moved past them.
void ForgiveNeighbours(const Signature& signature, std::span<Finding> findings) {
  for (Finding& finding : findings) {
    const auto is_explained = [&](const Drift& drift) {
      return std::ranges::any_of(
          findings, [&](const Finding& other) { return HasSwept(signature, other, drift.input); });
    };
    if (finding.fate == Fate::kChanged && finding.was == finding.now &&
        std::ranges::all_of(finding.drifts, is_explained)) {
      finding.fate = Fate::kHolds;
    }
  }
}

// The guards on which two measurements agree.
std::vector<ProfilePoint> FreshGuards(Sut& sut, const Signature& signature, const Pair& edge,
                                      const Deadline& deadline) {
  const std::optional<ProfileLine> line = ProfileLine::Through(signature, edge);
  if (!line) return {};
  std::vector<ProfilePoint> guards = MeasureGuards(sut, *line, edge, deadline);
  const std::vector<ProfilePoint> again = MeasureGuards(sut, *line, edge, deadline);
  std::erase_if(guards,
                [&](const ProfilePoint& guard) { return std::ranges::count(again, guard) == 0; });
  for (ProfilePoint& guard : guards) guard.outcome = Comparable(guard.outcome.View());
  return guards;
}

// Whether a value of one means the same for the other. Ranges may differ, and so may the widths of
// whole numbers that are arguments themselves.
bool AreAlike(const Argument& a, const Argument& b) {
  const auto is_whole = [](Type type) { return IsNumber(type) && !IsFloat(type); };
  const auto are_alike_parts = [](const Argument& x, const Argument& y) {
    return x.type == y.type && x.name == y.name && AreAlike(x, y);
  };
  return (is_whole(a.type) && is_whole(b.type)) ||
         (a.type == b.type && a.choices == b.choices && a.decimals == b.decimals &&
          std::ranges::equal(a.parts, b.parts, are_alike_parts));
}

bool IsInRange(const Signature& signature, const Pair& pair) {
  for (size_t i = 0; i < pair.values.size(); ++i) {
    const Argument& argument = signature[i % signature.size()];
    const Value value = pair.values[i];
    if (IsStructured(argument.type) ? FromContent(argument, TextOf(argument, value)) != value
                                    : !argument.Holds(value)) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<Finding> CheckBoundaries(const BaselineFile& baseline, const Subject& subject) {
  const Signature& signature = subject.signature;
  if (!std::ranges::equal(signature, baseline.signature, AreAlike)) {
    throw UsageError(
        "the boundaries are for %s, and the subject takes %s; check a wrapper that matches",
        PrintSignature(baseline.signature), PrintSignature(signature));
  }
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(kSearchLimit)};
  std::vector<Finding> findings;
  for (const GuardedEdge& boundary : baseline.boundaries) {
    const OwnedPair& was = boundary.edge;
    if (!IsInRange(signature, was.View())) {
      findings.push_back({Fate::kSkipped, was, was, true, {}, boundary.guards});
      continue;
    }
    const Asker asker(*sut, was.View());
    const auto ask_again = [&] { return asker.Ask(was.View().input(0), was.View().input(1)); };
    const std::optional<ProfileLine> profile = ProfileLine::Through(signature, was.View());
    Finding& finding =
        findings.emplace_back(profile ? ExamineWithGuards(Line(asker, *profile), boundary, deadline)
                                      : ExamineInPlace(was, ask_again()));
    if (finding.fate != Fate::kMoved) continue;
    if (!finding.now.View().Moving()) {  // The value had no room for the number.
      finding = ExamineInPlace(was, ask_again());
    } else if (std::ranges::count(baseline.boundaries, finding.now, &GuardedEdge::edge) > 0) {
      // A boundary that was there all along is not where this one went.
      finding = {Fate::kVanished, was, ask_again()};
    }
  }
  ForgiveNeighbours(signature, findings);
  return findings;
}

BaselineFile Updated(BaselineFile baseline, std::span<const Finding> findings,
                     const Subject& subject) {
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  const Deadline deadline = {After(kSearchLimit)};
  baseline.boundaries.clear();
  for (const Finding& finding : findings) {
    if (finding.fate == Fate::kVanished) continue;
    GuardedEdge& boundary =
        baseline.boundaries.emplace_back(GuardedEdge{finding.now, finding.guards});
    if (finding.drifts.empty() && finding.fate != Fate::kMoved) continue;
    if (boundary.guards.empty() || finding.fate == Fate::kHolds) continue;
    // The old ones were chosen for the old place and the old rounding.
    std::vector<ProfilePoint> fresh =
        FreshGuards(*sut, subject.signature, finding.now.View(), deadline);
    // In a structured value, the new place may be on another line than the old guards.
    const bool is_elsewhere = finding.fate == Fate::kMoved && HasStructured(subject.signature);
    if (!fresh.empty() || is_elsewhere) boundary.guards = std::move(fresh);
  }
  return baseline;
}

}  // namespace setbve::inline check

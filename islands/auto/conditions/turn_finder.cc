#include "islands/auto/conditions/turn_finder.h"

#include <cmath>

#include "suts/values/line.h"
#include "suts/values/narrowing.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr int kMostJumps = 12;
constexpr int kMostFlatJumps = 5;
// Enough for any line. Between two sets the halves need not shrink.
constexpr int kMostNarrowings = 1024;

// Equal where a branch is on the same side: it goes the same way, and its gap has the same sign.
// An `==` thus has three sides, and a search that overshoots it notices.
int SideOf(const Sighting& sighting, Branch branch) {
  const Passage* const passage = sighting.path.Find(branch);
  if (passage == nullptr) return -1;
  return 4 * static_cast<int>(passage->way) + static_cast<int>(passage->gap >= 0) +
         2 * static_cast<int>(passage->gap > 0);
}

double GapOf(const Sighting& sighting, Branch branch) {
  const Passage* const passage = sighting.path.Find(branch);
  return passage == nullptr ? NAN : passage->gap;
}

// How far beyond `second` the secant through two calls puts the gap's zero.
double ToZero(const Track& track, const Sighting& first, const Sighting& second, Branch branch) {
  const double run = Span(track.range().type, track.Read(first.input), track.Read(second.input));
  return GapOf(second, branch) * run / (GapOf(first, branch) - GapOf(second, branch));
}

// Whether two calls take the same route, but for ties. A tie in a `min` belongs to both its sides.
bool RunsOnTo(const Path& from, const Path& to) {
  return std::ranges::equal(from.passages(), to.passages(), [](const Passage& a, const Passage& b) {
    return a.branch == b.branch && (a.way == b.way || a.way == Way::kEqual);
  });
}

double FirstJump(const Argument& argument, Value start, Random& random) {
  const double length =
      IsFloat(argument.type) ? std::max(std::abs(ToFloat(argument.type, start)), 1.0) / 256 : 1;
  return start == argument.high || (start != argument.low && random.Coin()) ? -length : length;
}

}  // namespace

Task<SightingPtr> TurnFinder::Watch(std::vector<Value> input) {
  Revive(context_.signature, input);
  Pins pins(input);
  Questions::Question question(questions_, input);
  const Outcome answer = (co_await question).front();
  if (!answer.IsAnswered()) co_return nullptr;
  const double complexity = Complexity(context_.signature, input);
  auto sighting = std::make_shared<const Sighting>(
      Sighting{std::move(input), Path(answer), complexity, std::move(pins)});
  news_ += static_cast<uint64_t>(routes_.Observe(sighting));
  witnesses_.Observe(sighting->input, sighting->path);
  co_return sighting;
}

Task<SightingPtr> TurnFinder::WatchAt(const Sighting& from, const Track& track, Value value) {
  return Watch(track.With(from.input, value));
}

std::optional<Track> TurnFinder::DrawMover(const Sighting& from, Branch branch,
                                           std::optional<size_t> held) {
  Random& random = context_.random;
  const Routes::Junction* const junction = routes_.Find(branch);
  const unsigned movers = junction == nullptr || random.OneIn(4) ? 0 : junction->movers;
  size_t moving = free_[random.Below(free_.size())];
  while (movers != 0 && (movers >> moving & 1) == 0) moving = free_[random.Below(free_.size())];
  // The same argument can serve where the turning is periodic, as with a remainder.
  if (moving == held) moving = free_[random.Below(free_.size())];
  return Track::Draw(context_.signature, from.input, moving, random);
}

Task<SightingPtr> TurnFinder::Pass(SightingPtr from, Branch branch, Track track, int repairs) {
  const Argument& argument = track.range();
  double jump = FirstJump(argument, track.Read(from->input), context_.random);
  SightingPtr last = from;
  for (int count = 0, flat = 0; count < kMostJumps && flat < kMostFlatJumps; ++count) {
    const Value value = Shift(argument, track.Read(last->input), jump);
    if (value == track.Read(last->input)) break;
    SightingPtr next = co_await WatchAt(*last, track, value);
    if (next && repairs > 0) next = co_await Repair(next, last, branch, track.position, repairs);
    if (!next) break;
    if (SideOf(*next, branch) < 0) {  // It turned off earlier: go less far, or else the other way.
      jump *= last == from ? -1 : 0.5;
      ++flat;
      continue;
    }
    const double to_zero = ToZero(track, *last, *next, branch);
    const bool passed = SideOf(*next, branch) != SideOf(*from, branch);
    if (Routes::Junction* const junction = routes_.Find(branch);
        junction != nullptr && (passed || std::isfinite(to_zero))) {
      junction->movers |= 1U << track.position;
    }
    if (passed) co_return next;
    // Rounding hides a small move, and on a curve the secant falls short each time.
    flat += static_cast<int>(!std::isfinite(to_zero));
    jump = std::isfinite(to_zero) ? to_zero * (1 + count / 32.0)
                                  : jump * static_cast<double>(4 + context_.random.Below(60));
    last = next;
  }
  co_return nullptr;
}

Task<SightingPtr> TurnFinder::Repair(SightingPtr astray, SightingPtr guide, Branch branch,
                                     size_t held, int repairs) {
  for (int attempt = 0; attempt < 3 && astray->path.Find(branch) == nullptr; ++attempt) {
    const Passage* const wanted = guide->path.FirstTurning(astray->path);
    if (wanted == nullptr) break;
    const std::optional<Track> track = DrawMover(*astray, wanted->branch, held);
    if (!track) continue;
    SightingPtr mended = co_await Pass(astray, wanted->branch, *track, repairs - 1);
    if (mended && mended->path.Find(wanted->branch)->way != wanted->way) {
      const Crossing crossing = co_await Narrow(astray, mended, wanted->branch);
      mended = crossing.far;
    }
    if (mended) astray = mended;
  }
  co_return astray;
}

Task<TurnFinder::Crossing> TurnFinder::Narrow(SightingPtr near, SightingPtr far, Branch branch) {
  if (near->input == far->input) co_return Crossing();
  for (int count = 0; count < kMostNarrowings; ++count) {
    std::vector<Value> input(near->input.size());
    WriteBetween(context_.signature, near->input, far->input, input, context_.random);
    if (input == far->input) break;
    // The secant hits a straight gap at once. Every third step halves, whatever the gap does.
    const auto track = Track::Between(context_.signature, near->input, far->input);
    const double to_zero = track && count % 3 != 2 ? ToZero(*track, *near, *far, branch) : NAN;
    if (std::isfinite(to_zero)) {
      const auto [low, high] = std::minmax({track->Read(near->input), track->Read(far->input)});
      const Value zero = Shift(track->range(), track->Read(far->input), to_zero);
      input = track->With(near->input, std::clamp(zero, low + 1, high - 1));
      if (input == far->input || input == near->input) break;
    }
    const SightingPtr middle = co_await Watch(std::move(input));
    if (!middle) co_return Crossing();
    (SideOf(*middle, branch) == SideOf(*near, branch) ? near : far) = middle;
  }
  Crossing crossing = {near, far};
  co_return crossing;
}

Task<SightingPtr> TurnFinder::Stretch(SightingPtr from, Track track, bool down) {
  const Argument& argument = track.range();
  const Value start = track.Read(from->input);
  double reach = std::max(2 * std::abs(ToNumber(argument.type, start)), 4096.0);
  for (int count = 0; count < kMostJumps; ++count, reach /= 4) {
    const Value value = Shift(argument, start, down ? -reach : reach);
    if (value == start) break;
    const SightingPtr distant = co_await WatchAt(*from, track, value);
    if (distant && RunsOnTo(from->path, distant->path)) co_return distant;
    if (Gap(value, start) == 1) break;
  }
  co_return from;
}

}  // namespace setbve::inline auto_strategy

#include "islands/auto/lookout.h"

#include <cmath>

#include "suts/values/line.h"

namespace setbve {
namespace {

constexpr int kMostJumps = 12;
constexpr int kMostFlatJumps = 5;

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
double ToZero(const Argument& argument, size_t moving, const Sighting& first,
              const Sighting& second, Branch branch) {
  const double run = Span(argument.type, first.input[moving], second.input[moving]);
  return GapOf(second, branch) * run / (GapOf(first, branch) - GapOf(second, branch));
}

// Whether two calls take the same route, but for ties. A tie in a `min` belongs to both its sides.
bool RunsOnTo(const Path& from, const Path& to) {
  return std::ranges::equal(from.passages(), to.passages(), [](const Passage& a, const Passage& b) {
    return a.branch == b.branch && (a.way == b.way || a.way == Way::kEqual);
  });
}

std::vector<size_t> Differences(const Sighting& a, const Sighting& b) {
  std::vector<size_t> positions;
  for (size_t i = 0; i < a.input.size(); ++i) {
    if (a.input[i] != b.input[i]) positions.push_back(i);
  }
  return positions;
}

}  // namespace

Task<SightingPtr> Lookout::Watch(std::vector<Value> input) {
  Questions::Question question(questions_, input);
  const Outcome answer = (co_await question).front();
  if (!answer.IsAnswered()) co_return nullptr;
  const double complexity = Complexity(habitat_.signature, input);
  auto sighting =
      std::make_shared<const Sighting>(Sighting{std::move(input), Path(answer), complexity});
  news_ += static_cast<uint64_t>(routes_.Observe(sighting));
  co_return sighting;
}

Task<SightingPtr> Lookout::WatchAt(SightingPtr from, size_t moving, Value value) {
  std::vector<Value> input = from->input;
  input[moving] = value;
  return Watch(std::move(input));
}

size_t Lookout::DrawMover(Branch branch) {
  Random& random = habitat_.random;
  const Routes::Junction* const junction = routes_.Find(branch);
  const unsigned movers = junction == nullptr || random.OneIn(4) ? 0 : junction->movers;
  size_t moving = free_[random.Below(free_.size())];
  while (movers != 0 && (movers >> moving & 1) == 0) moving = free_[random.Below(free_.size())];
  return moving;
}

Task<SightingPtr> Lookout::Pass(SightingPtr from, Branch branch, size_t moving, int repairs) {
  const Argument& argument = habitat_.signature[moving];
  const Value start = from->input[moving];
  double jump =
      IsFloat(argument.type) ? std::max(std::abs(ToFloat(argument.type, start)), 1.0) / 256 : 1;
  if (start == argument.high || (start != argument.low && habitat_.random.Coin())) jump = -jump;
  SightingPtr last = from;
  for (int count = 0, flat = 0; count < kMostJumps && flat < kMostFlatJumps; ++count) {
    const Value value = Shift(argument, last->input[moving], jump);
    if (value == last->input[moving]) break;
    SightingPtr next = co_await WatchAt(last, moving, value);
    if (next && repairs > 0) next = co_await Repair(next, last, branch, moving, repairs);
    if (!next) break;
    if (SideOf(*next, branch) < 0) {  // It turned off earlier: go less far, or else the other way.
      jump *= last == from ? -1 : 0.5;
      ++flat;
      continue;
    }
    const double to_zero = ToZero(argument, moving, *last, *next, branch);
    const bool passed = SideOf(*next, branch) != SideOf(*from, branch);
    if (Routes::Junction* const junction = routes_.Find(branch);
        junction != nullptr && (passed || std::isfinite(to_zero))) {
      junction->movers |= 1U << moving;
    }
    if (passed) co_return next;
    // Rounding hides a small move, and on a curve the secant falls short each time.
    flat += static_cast<int>(!std::isfinite(to_zero));
    jump = std::isfinite(to_zero) ? to_zero * (1 + count / 32.0)
                                  : jump * static_cast<double>(4 + habitat_.random.Below(60));
    last = next;
  }
  co_return nullptr;
}

Task<SightingPtr> Lookout::Repair(SightingPtr astray, SightingPtr guide, Branch branch, size_t held,
                                  int repairs) {
  for (int attempt = 0; attempt < 3 && astray->path.Find(branch) == nullptr; ++attempt) {
    const Passage* const wanted = guide->path.FirstTurning(astray->path);
    if (wanted == nullptr) break;
    size_t moving = DrawMover(wanted->branch);
    // The same argument can serve where the turning is periodic, as with a remainder.
    if (moving == held) moving = free_[habitat_.random.Below(free_.size())];
    SightingPtr mended = co_await Pass(astray, wanted->branch, moving, repairs - 1);
    if (mended && mended->path.Find(wanted->branch)->way != wanted->way) {
      const Crossing crossing = co_await Narrow(astray, mended, wanted->branch);
      mended = crossing.far;
    }
    if (mended) astray = mended;
  }
  co_return astray;
}

Task<Lookout::Crossing> Lookout::Narrow(SightingPtr near, SightingPtr far, Branch branch) {
  for (int count = 0; true; ++count) {
    const std::vector<size_t> differing = Differences(*near, *far);
    if (differing.empty()) co_return Crossing();
    const size_t moving = differing[habitat_.random.Below(differing.size())];
    const Argument& argument = habitat_.signature[moving];
    Value value = far->input[moving];
    if (differing.size() == 1) {
      const auto [low, high] = std::minmax(near->input[moving], far->input[moving]);
      if (Gap(low, high) == 1) break;
      // The secant hits a straight gap at once. Every third step halves, whatever the gap does.
      const double to_zero = ToZero(argument, moving, *near, *far, branch);
      value = std::isfinite(to_zero) && count % 3 != 2
                  ? std::clamp(Shift(argument, value, to_zero), low + 1, high - 1)
                  : Bisect(argument.type, low, high);
    }
    const SightingPtr middle = co_await WatchAt(near, moving, value);
    if (!middle) co_return Crossing();
    (SideOf(*middle, branch) == SideOf(*near, branch) ? near : far) = middle;
  }
  Crossing crossing = {near, far};
  co_return crossing;
}

Task<SightingPtr> Lookout::Stretch(SightingPtr from, size_t moving, bool down) {
  const Argument& argument = habitat_.signature[moving];
  const Value start = from->input[moving];
  double reach = std::max(2 * std::abs(ToNumber(argument.type, start)), 4096.0);
  for (int count = 0; count < kMostJumps; ++count, reach /= 4) {
    const Value value = Shift(argument, start, down ? -reach : reach);
    if (value == start) break;
    const SightingPtr distant = co_await WatchAt(from, moving, value);
    if (distant && RunsOnTo(from->path, distant->path)) co_return distant;
    if (Gap(value, start) == 1) break;
  }
  co_return from;
}

}  // namespace setbve

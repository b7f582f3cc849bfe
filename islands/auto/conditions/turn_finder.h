#pragma once

#include "islands/auto/conditions/routes.h"
#include "islands/auto/shapes/witnesses.h"
#include "islands/task.h"

namespace setbve::inline auto_strategy {

// A task's means to ask the watched copy, and to move along one argument by what it answers.
// Each gives null where a call goes unanswered or nothing is found.
class TurnFinder {
 public:
  // Two calls, one step apart.
  struct Crossing {
    SightingPtr near;
    SightingPtr far;
  };

  TurnFinder(const IslandContext& context, Witnesses& witnesses)
      : context_(context),
        witnesses_(witnesses),
        free_(FreeArguments(context.signature)),
        routes_(context) {}

  Task<SightingPtr> Watch(std::vector<Value> input);
  Task<SightingPtr> WatchAt(const Sighting& from, const Track& track, Value value);

  // A call that reaches the branch on another side of its gap. It follows the secant of the gap,
  // and with `repairs` it moves other arguments to undo what turned the call away on the way.
  Task<SightingPtr> Pass(SightingPtr from, Branch branch, Track track, int repairs);

  // Where the branch stops being as it is at `near`, on the way to `far`.
  Task<Crossing> Narrow(SightingPtr near, SightingPtr far, Branch branch);

  // A distant call that takes the same route, or else `from` itself.
  Task<SightingPtr> Stretch(SightingPtr from, Track track, bool down);

  // A number in the input that may move the branch's gap. It is in the argument `held` only by
  // chance.
  std::optional<Track> DrawMover(const Sighting& from, Branch branch,
                                 std::optional<size_t> held = {});

  Questions& questions() { return questions_; }
  Routes& routes() { return routes_; }
  uint64_t news() const { return news_; }

 private:
  Task<SightingPtr> Repair(SightingPtr astray, SightingPtr guide, Branch branch, size_t held,
                           int repairs);

  const IslandContext& context_;
  Witnesses& witnesses_;
  std::vector<size_t> free_;
  Routes routes_;
  Questions questions_;
  uint64_t news_ = 0;
};

}  // namespace setbve::inline auto_strategy

#include "islands/auto/conditions/solver.h"

#include <cmath>

#include "archive/edges/keeping.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"
#include "suts/values/shrinking.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kMostTasks = 48;
constexpr int kCallsPerRoam = 8;

std::vector<Value> Joined(Input first, Input second) {
  std::vector<Value> values(first.begin(), first.end());
  values.insert(values.end(), second.begin(), second.end());
  return values;
}

// A sixteenth of the way.
std::vector<Value> Toward(const Track& track, Input from, Input to) {
  const Value start = track.Read(from);
  const double reach = Span(track.range().type, start, track.Read(to));
  return track.With(from, reach == 0 ? start : Shift(track.range(), start, reach / 16));
}

// Tells apart the thresholds of one comparison whose limit depends on what went before.
uint64_t RouteUpTo(const Path& path, Branch branch) {
  uint64_t route = 0;
  for (const Passage& passage : path.passages()) {
    route = HashOf(route, passage.branch.site, passage.way);
    if (passage.branch == branch) break;
  }
  return route;
}

// How far the gap moves across an edge. The finest step shows a threshold best: a wrap or a NaN
// turns a comparison too, but from afar.
double Leap(const Path& below, const Path& above, Branch branch) {
  const Passage* const from = below.Find(branch);
  const Passage* const to = above.Find(branch);
  if (from == nullptr || to == nullptr || (std::isnan(from->gap) && std::isnan(to->gap))) return 0;
  return std::abs(to->gap - from->gap);
}

}  // namespace

Solver::Solver(const IslandContext& context, ShapeSearch& shape_search)
    : context_(context),
      free_(FreeArguments(context.signature)),
      shape_search_(shape_search),
      kinds_(context, context.archive[Source::kKind]),
      turn_finder_(context_, shape_search.witnesses()) {}

void Solver::Ask(PairBatch& batch) {
  Questions& watched = turn_finder_.questions();
  std::erase_if(tasks_, [](const Task<bool>& task) { return task.done(); });
  while (watched.size() + pairs_.size() < std::min(2 * batch.size(), kMostTasks)) {
    tasks_.push_back(NextTask());
    tasks_.back().Start();
  }
  watching_ = watched.size() > 2 * pairs_.size();
  batch.Resize(std::min(batch.size(), watching_ ? (watched.size() + 1) / 2 : pairs_.size()));
  (watching_ ? watched : pairs_).Write(batch.values());
}

void Solver::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  if (watching_) return turn_finder_.questions().Answer(batch.answers(), 1);
  for (size_t i = 0; i < batch.size(); ++i) shape_search_.Adopt(batch[i], false);
  pairs_.Answer(batch.answers(), 2);
}

Task<bool> Solver::NextTask() {
  Routes& routes = turn_finder_.routes();
  const uint64_t roll = context_.random.Below(8);
  if (roll == 0) return Revisit();
  if (roll == 1 || routes.empty()) return Roam();
  return Cross(roll < 5 ? routes.DrawByBranch() : routes.DrawByRoute());
}

std::vector<Value> Solver::Varied(std::vector<Value> input, bool simpler) {
  Random& random = context_.random;
  if (simpler) return ShrinkInput(context_.signature, input, random);
  do {
    const size_t moving = free_[random.Below(free_.size())];
    input[moving] = shape_search_.Vary(context_.signature[moving], input[moving]);
  } while (random.OneIn(3));
  return input;
}

// Looks for new routes: from the seeds, from what the other emitters have met, and at random.
Task<bool> Solver::Roam() {
  Random& random = context_.random;
  for (int count = 0; count < kCallsPerRoam; ++count) {
    std::vector<Value> input;
    for (const Argument& argument : context_.signature) {
      input.push_back(next_seed_ < context_.seeds.size() ? context_.seeds[next_seed_++]
                                                         : SampleSmall(argument, 12, random));
    }
    if (next_seed_ == context_.seeds.size() && !turn_finder_.routes().empty() && !random.OneIn(4)) {
      const Input known = random.Coin() || shape_search_.witnesses().empty()
                              ? turn_finder_.routes().DrawSighting()->input
                              : shape_search_.witnesses().Draw(random);
      input = Varied({known.begin(), known.end()}, false);
    }
    if (!co_await turn_finder_.Watch(std::move(input))) co_return false;
  }
  co_return true;
}

// Sees whether a condition turns at an edge that the outcomes have shown.
Task<bool> Solver::Revisit() {
  PairBatch drawn(context_.signature.size());
  drawn.Resize(1);
  if (!kinds_.Draw(drawn, 2)) co_return co_await Roam();
  const std::span<Value> values = drawn.values();
  // Only a watched call can tell whether a simpler pair still turns the same condition.
  const size_t position =
      HasStructured(context_.signature) ? context_.random.Below(2 * drawn.arity()) : drawn.arity();
  if (position < drawn.arity()) ShrinkPair(context_.signature, values, position, context_.random);
  std::vector<Value> first(values.begin(), values.begin() + std::ssize(values) / 2);
  std::vector<Value> second(values.begin() + std::ssize(values) / 2, values.end());
  const Pins pins(values);
  TurnFinder::Crossing crossing;
  crossing.near = co_await turn_finder_.Watch(std::move(first));
  crossing.far = co_await turn_finder_.Watch(std::move(second));
  co_return co_await Weigh(crossing);
}

Task<bool> Solver::Cross(Routes::Target target) {
  Random& random = context_.random;
  auto [from, branch] = target;
  if ((free_.size() > 1 || HasStructured(context_.signature)) && !random.OneIn(3)) {
    std::vector<Value> input = Varied(from->input, !random.OneIn(3));
    const SightingPtr varied = co_await turn_finder_.Watch(std::move(input));
    if (varied && varied->path.Find(branch) != nullptr) from = varied;
  }
  const std::optional<Track> track = turn_finder_.DrawMover(*from, branch);
  SightingPtr far;
  const Passage passage = *from->path.Find(branch);
  const bool is_undefined = passage.way == Way::kUndefined;
  // Where there is no gap to follow, any way across will do. A gap between texts follows no number,
  // but the nearest miss is kept, and so edits close in on it.
  if (is_undefined || !track ||
      (IsStructured(context_.signature[track->position].type) &&
       (std::isnan(passage.gap) || random.OneIn(3)))) {
    std::vector<Value> input = Varied(from->input, is_undefined && !random.OneIn(4));
    far = co_await turn_finder_.Watch(std::move(input));
    const Passage* const again = far ? far->path.Find(branch) : nullptr;
    if (again != nullptr && again->way == passage.way) co_return true;
  } else {
    far = co_await turn_finder_.Pass(from, branch, *track, random.OneIn(4) ? 2 : 0);
  }
  if (!far) co_return false;
  const TurnFinder::Crossing crossing = co_await turn_finder_.Narrow(from, far, branch);
  if (!co_await Weigh(crossing)) co_return false;

  // A tie has a second side, which for `<=` is the one that counts.
  const Passage* const reached = crossing.far->path.Find(branch);
  if (!track || reached == nullptr || reached->gap != 0) co_return true;
  far = co_await turn_finder_.Pass(crossing.far, branch, *track, 0);
  if (!far) co_return false;
  const TurnFinder::Crossing second = co_await turn_finder_.Narrow(crossing.far, far, branch);
  co_return co_await Weigh(second);
}

Task<bool> Solver::Weigh(TurnFinder::Crossing crossing) {
  if (!crossing.near || !crossing.far) co_return false;
  const std::optional<size_t> moving =
      AdjacentIn(context_.signature, crossing.near->input, crossing.far->input);
  if (!moving) co_return true;
  const bool ascending = IsLower(context_.signature[*moving], crossing.near->input[*moving],
                                 crossing.far->input[*moving]);
  const SightingPtr below = ascending ? crossing.near : crossing.far;
  const SightingPtr above = ascending ? crossing.far : crossing.near;
  const Passage* const parting = below->path.Parting(above->path);
  if (parting == nullptr) co_return true;
  const Branch branch = parting->branch;
  const Routes::Junction* const known = turn_finder_.routes().Find(branch);
  const double leap = Leap(below->path, above->path, branch);
  if (known == nullptr || !known->condition || !std::isfinite(leap)) co_return true;

  Note note = {
      .watched = true, .condition = known->condition, .turn = branch.turn, .way = parting->way};
  const std::vector<Value> values = Joined(below->input, above->input);
  const Edge unmeasured = Edge::Across(context_.signature, {values}, *moving);
  const double simplicity = 1 / (2 + unmeasured.Complexity(context_.signature) +
                                 2 * std::ceil(std::log2(std::max(leap, 1.0))));
  const Key key = KeyOfTurning(branch, HashOf(unmeasured.line, RouteUpTo(below->path, branch)));
  if (kShowsAnEffect + simplicity <= context_.archive[Source::kKind].ScoreAt(key)) co_return true;

  const OwnedPair edge = co_await Evaluate(values);
  if (!edge.View().IsAnswered()) co_return false;
  note.effect = co_await Measure(below, above, edge.View());
  const bool matters = note.is_undefined() || note.effect->form != Effect::Form::kNone;
  const Record record = {key, (matters ? kShowsAnEffect : 0) + simplicity, edge.View()};
  if (WasKept(context_.archive[Source::kKind].Offer(record, Need::kAdjacentPair))) {
    KeepNote(context_.archive, record, note);
  }
  Routes::Junction& junction = *turn_finder_.routes().Find(branch);
  if (record.score > junction.score) {
    ++news_;
    junction.score = record.score;
    junction.best = below->path.Find(branch) != nullptr ? below : above;
  }
  co_return true;
}

Task<OwnedPair> Solver::Evaluate(std::vector<Value> values) {
  const Pins pins(values);
  Questions::Question question(pairs_, values);
  const std::span<const Outcome> outcomes = co_await question;
  const Pair pair = {values, {outcomes[0], outcomes[1]}};
  co_return OwnedPair(pair);
}

Task<Effect> Solver::Measure(SightingPtr below, SightingPtr above, Pair edge) {
  const std::optional<Track> track = Track::Between(context_.signature, below->input, above->input);
  if (!track || track->range().type == Type::kChoice ||
      Gap(track->Read(below->input), track->Read(above->input)) != 1) {
    co_return Effect{edge.outcomes[0] == edge.outcomes[1] ? Effect::Form::kNone
                                                          : Effect::Form::kChange};
  }
  if (!NeedsSurroundings(edge)) co_return EffectAt(*track, edge, edge, edge);
  const SightingPtr lowest = co_await turn_finder_.Stretch(below, *track, true);
  const SightingPtr highest = co_await turn_finder_.Stretch(above, *track, false);
  const OwnedPair far = co_await Evaluate(Joined(lowest->input, highest->input));
  const OwnedPair near = co_await Evaluate(Joined(Toward(*track, edge.input(0), lowest->input),
                                                  Toward(*track, edge.input(1), highest->input)));
  co_return EffectAt(*track, edge, near.View(), far.View());
}

}  // namespace setbve::inline auto_strategy

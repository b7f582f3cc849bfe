#include "engine/diff/region.h"

#include "suts/values/edits.h"
#include "suts/values/line.h"
#include "suts/values/narrowing.h"
#include "suts/values/shrinking.h"
#include "suts/values/variation.h"

namespace setbve::inline diff {
namespace {

constexpr size_t kMostKnownEdges = 256;
constexpr size_t kMostTracks = 16;
constexpr size_t kItemsWithTracks = 4;
constexpr int kVariantsPerRound = 32;
constexpr int kIdleRounds = 6;
constexpr int kCoursePoints = 24;

using NamedValues = std::vector<std::pair<std::string, Value>>;

// For each number in a value: its name, and the value with that number a step away.
NamedValues Nudges(const Argument& argument, Value value, const std::string& name) {
  if (!IsStructured(argument.type)) {
    if (argument.IsFixed()) return {};
    return {{name, argument.Step(value, 1, value == argument.high)}};
  }
  NamedValues nudges;
  const Items items = ItemsOf(argument, value);
  const bool is_list = argument.type == Type::kList;
  if (IsText(argument.type) || argument.type == Type::kSet || argument.type == Type::kMap ||
      (is_list && items.size() > kItemsWithTracks)) {
    return nudges;
  }
  for (size_t i = argument.type == Type::kEither ? 1 : 0; i < items.size(); ++i) {
    const Argument& part = PartOf(argument, items, i);
    std::string part_name = name;
    if (argument.type == Type::kRecord) part_name += "." + part.name;
    if (is_list || argument.type == Type::kTuple) part_name += "[" + std::to_string(i) + "]";
    for (auto& [inner_name, nudged] : Nudges(part, items[i], part_name)) {
      Items changed = items;
      changed[i] = nudged;
      nudges.emplace_back(std::move(inner_name), Pack(argument, changed));
    }
  }
  return nudges;
}

std::vector<std::pair<std::string, Track>> TracksOf(const Signature& signature, Input input) {
  std::vector<std::pair<std::string, Track>> tracks;
  for (size_t i = 0; i < signature.size(); ++i) {
    for (const auto& [name, nudged] : Nudges(signature[i], input[i], signature[i].name)) {
      const std::optional<Axis> axis = Axis::Between(signature[i], input[i], nudged);
      if (axis && tracks.size() < kMostTracks) tracks.emplace_back(name, Track{i, *axis});
    }
  }
  return tracks;
}

// Not counting NaN, which lies beyond infinity but is no end of anything.
Value EndOfRange(const Argument& range, size_t side) {
  return side == 0 ? range.low
                   : range.high - static_cast<Value>(IsFloat(range.type) &&
                                                     range.high == HighestOf(range.type));
}

bool IsOnReach(const std::vector<Value>& input, const Region& region) {
  return std::ranges::any_of(region.reaches, [&](const Reach& reach) {
    const Value position = reach.track.Read(input);
    return reach.track.With(region.simplest.input, position) == input &&
           position >= reach.track.Read(reach.ends[0].input) &&
           position <= reach.track.Read(reach.ends[1].input);
  });
}

// The inputs on the way from `from`, as each structured value whose size is not the goal's is
// replaced by the goal's.
Inputs WayToShape(const Signature& signature, Input from, Input goal) {
  Inputs way = {{from.begin(), from.end()}};
  for (size_t i = 0; i < goal.size(); ++i) {
    if (IsStructured(signature[i].type) &&
        HandleFacts(from[i]).count != HandleFacts(goal[i]).count) {
      way.push_back(way.back());
      way.back()[i] = goal[i];
    }
  }
  return way;
}

}  // namespace

RegionMapper::RegionMapper(const Signature& signature, TrialRunner& runner,
                           const Inputs& known_edges, Deadline deadline)
    : signature_(signature),
      runner_(runner),
      known_edges_(signature.size()),
      deadline_(deadline),
      patience_((deadline.time - Clock::now()) / 8) {
  for (const std::vector<Value>& input : known_edges) {
    for (size_t i = 0; i < signature.size(); ++i) {
      if (!IsStructured(signature[i].type) && known_edges_[i].size() < kMostKnownEdges) {
        known_edges_[i].insert(input[i]);
      }
    }
  }
}

Region RegionMapper::Map(Trial start) {
  Region region = {.simplest = std::move(start)};
  // A call that hangs costs the whole time limit, and the search has closed in on it already.
  if (region.simplest.was.View().DependsOnMachine() ||
      region.simplest.now.View().DependsOnMachine()) {
    return region;
  }
  region.simplest = Shrink(region.simplest);
  // Moving along one number may let another move further.
  for (bool moved = true; moved && !deadline_.Passed();) {
    moved = false;
    region.reaches.clear();
    region.neighbours.clear();
    for (auto& [name, track] : TracksOf(signature_, region.simplest.input)) {
      const Reach& reach = region.reaches.emplace_back(
          Measure(region.simplest, std::move(name), track, region.neighbours));
      Trial simpler = SimplestIn(reach, region.simplest);
      moved |= simpler.input != region.simplest.input;
      region.simplest = std::move(simpler);
    }
  }
  std::erase_if(region.reaches, [&](const Reach& reach) {
    return !reach.is_exact ||
           reach.track.With(reach.ends[0].input, reach.track.Read(region.simplest.input)) !=
               region.simplest.input;
  });
  if (HasStructured(signature_)) region.outside = AnyOutside(region.simplest);
  return region;
}

std::vector<Trial> RegionMapper::TryAlong(const Track& track, Input input,
                                          const std::vector<Value>& positions) {
  Inputs inputs;
  for (const Value position : positions) inputs.push_back(track.With(input, position));
  return Try(inputs);
}

// A way may lead through inputs that hang, and those must not take all the time.
std::vector<Trial> RegionMapper::Try(const Inputs& inputs) {
  return runner_.Try(inputs, {std::min(deadline_.time, After(patience_))});
}

Reach RegionMapper::Measure(const Trial& start, std::string name, const Track& track,
                            Inputs& neighbours) {
  Reach reach = {std::move(name), track, {start, start}};
  if (track.Read(start.input) > EndOfRange(track.range(), 1)) return reach;
  for (const size_t side : {0, 1}) FindEnd(reach, side, neighbours);
  return reach;
}

void RegionMapper::FindEnd(Reach& reach, size_t side, Inputs& neighbours) {
  const Track& track = reach.track;
  Trial& end = reach.ends[side];
  const uint64_t symptom = end.Symptom();
  const auto is_inside = [&](const Trial& trial) { return trial.Symptom() == symptom; };
  auto narrowing = Narrowing::Toward(track.Read(end.input), EndOfRange(track.range(), side));
  while (!narrowing.IsDone()) {
    const std::vector<Trial> trials =
        TryAlong(track, end.input, narrowing.NextBatch(known_edges_[track.position]));
    const auto outside = std::ranges::find_if_not(trials, is_inside);
    if (outside != trials.begin()) end = *(outside - 1);
    narrowing.Tell(track.Read(end.input), true);
    if (outside == trials.end()) continue;
    if (!outside->IsAnswered()) {
      reach.is_exact = false;
      return;
    }
    reach.beyond[side] = *outside;
    narrowing.Tell(track.Read(outside->input), false);
    // The nearest and the farthest tell whether it is scattered, and how widely.
    if (const auto again = std::find_if(outside, trials.end(), is_inside); again != trials.end()) {
      neighbours.push_back(again->input);
      neighbours.push_back(std::find_if(trials.rbegin(), trials.rend(), is_inside)->input);
    }
  }
}

Trial RegionMapper::SimplestIn(const Reach& reach, const Trial& start) {
  const Argument& range = reach.track.range();
  const Value low = reach.track.Read(reach.ends[0].input);
  const Value high = reach.track.Read(reach.ends[1].input);
  Value best = reach.track.Read(start.input);
  const auto consider = [&](Value value) {
    value = std::clamp(value, low, high);
    if (Complexity(range, value) < Complexity(range, best)) best = value;
  };
  for (const Value value : {low, high, Value{0}}) consider(value);
  for (int i = 0; i < kVariantsPerRound; ++i) {
    consider(Simplify(range, random_.Coin() ? best : random_.Coin() ? low : high, random_));
  }
  if (best == reach.track.Read(start.input)) return start;
  const Trial simpler = TryAlong(reach.track, start.input, {best}).front();
  return simpler.Symptom() == start.Symptom() ? simpler : start;
}

Trial RegionMapper::Shrink(Trial trial) {
  for (int idle = 0; HasStructured(signature_) && idle < kIdleRounds && !deadline_.Passed();
       ++idle) {
    Inputs variants;
    for (int i = 0; i < kVariantsPerRound; ++i) {
      // Numbers only move within their intervals, or they could leap to another region.
      std::vector<Value> input =
          ShrinkInput(signature_, trial.input, random_, /*keeps_numbers=*/true);
      if (Complexity(signature_, input) < Complexity(signature_, trial.input)) {
        variants.push_back(std::move(input));
      }
    }
    for (Trial& variant : Try(variants)) {
      if (variant.Symptom() != trial.Symptom() ||
          Complexity(signature_, variant.input) >= Complexity(signature_, trial.input)) {
        continue;
      }
      trial = std::move(variant);
      idle = 0;
    }
  }
  return trial;
}

std::optional<Trial> RegionMapper::AnyOutside(const Trial& inside) {
  Inputs inputs;
  for (int i = 0; i < kVariantsPerRound; ++i) {
    const size_t position = random_.Below(signature_.size());
    inputs.push_back(inside.input);
    inputs.back()[position] = Neighbour(signature_[position], inside.input[position], random_);
  }
  std::optional<Trial> best;
  // An input on which both versions work is a better example than one that both refuse.
  const auto cost = [&](const Trial& trial) {
    return std::pair(trial.now.View().IsError(), Complexity(signature_, trial.input));
  };
  for (Trial& trial : Try(inputs)) {
    if (trial.IsAnswered() && trial.departure == Departure::kNone &&
        (!best || cost(trial) < cost(*best))) {
      best = std::move(trial);
    }
  }
  return best;
}

bool RegionMapper::Joins(const Trial& from, const Region& region) {
  const uint64_t symptom = from.Symptom();
  if (symptom != region.simplest.Symptom()) return false;
  const Input goal = region.simplest.input;
  // A track fits only values of one shape.
  if (!HasStructured(signature_) && IsOnReach(from.input, region)) return true;
  // One number after another, in either order: a region need not be a box.
  for (const bool backwards : {false, true}) {
    Inputs way = WayToShape(signature_, from.input, goal);
    auto tracks = TracksOf(signature_, goal);
    if (backwards) std::ranges::reverse(tracks);
    for (const auto& [name, track] : tracks) {
      const std::vector<Value> corner = way.back();
      if (track.Read(corner) == track.Read(goal)) continue;
      const auto between = Narrowing::Between(track.Read(goal), track.Read(corner));
      for (const Value position : between.NextBatch(known_edges_[track.position])) {
        way.push_back(track.With(corner, position));
      }
      way.push_back(track.With(corner, track.Read(goal)));
    }
    if (!std::ranges::equal(way.back(), goal)) return false;
    if (std::ranges::count(Try(way), symptom, &Trial::Symptom) == std::ssize(way)) return true;
    if (tracks.size() < 2) break;
  }
  return false;
}

Course RegionMapper::Draw(const Region& region) {
  const auto merit = [](const Reach& reach) {
    return std::pair(
        reach.track.range().type != Type::kBool && reach.track.range().type != Type::kChoice,
        reach.beyond[0].has_value() + reach.beyond[1].has_value());
  };
  const auto reach = std::ranges::max_element(region.reaches, {}, merit);
  if (reach == region.reaches.end()) return {};
  const Track& track = reach->track;
  const Argument& range = track.range();
  const Value here = track.Read(region.simplest.input);
  std::array ends = {reach->beyond[0] ? track.Read(reach->ends[0].input) : here,
                     reach->beyond[1] ? track.Read(reach->ends[1].input) : here};
  const double width = std::fmin(Span(range.type, ends[0], ends[1]), 1e300);
  const double margin =
      std::max({width, std::fmin(std::abs(ToNumber(range.type, here)), 1e300) / 4, 8.0});
  std::set<Value> positions = {here, ends[0], ends[1], range.Step(ends[0], 1, true),
                               range.Step(ends[1], 1, false)};
  for (int i = 1; i <= kCoursePoints; ++i) {
    const double share = static_cast<double>(i) / kCoursePoints;
    positions.insert({Shift(range, ends[0], -margin * share), Shift(range, ends[1], margin * share),
                      std::min(Shift(range, ends[0], width * share), ends[1])});
  }
  Course course = {reach->name};
  for (Trial& trial :
       TryAlong(track, region.simplest.input, {positions.begin(), positions.end()})) {
    if (!trial.IsAnswered()) continue;
    for (OwnedOutcome* outcome : {&trial.was, &trial.now}) {
      outcome->text = Printable(outcome->text, 60);
    }
    course.points.push_back({range.Print(track.Read(trial.input)),
                             {trial.was, trial.now},
                             trial.departure != Departure::kNone});
  }
  return course;
}

}  // namespace setbve::inline diff

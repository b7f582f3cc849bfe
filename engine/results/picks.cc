#include "engine/results/picks.h"

#include <queue>

#include "absl/container/flat_hash_set.h"
#include "suts/values/line.h"

namespace setbve::inline results {
namespace {

constexpr size_t kPoolPerGrid = 20'000;
constexpr Steps kSmall = 32;
constexpr size_t kFirstVariants = 2;

PickedCall CallOf(const Pair& pair, size_t side) {
  return {{pair.input(side).begin(), pair.input(side).end()}, OwnedOutcome(pair.outcomes[side])};
}

using Traits = std::array<uint64_t, 3>;

// What a program is likely to treat alike: the same small value, or the same size and roundness;
// and for a string or a list, a like length and the same classes of character.
Traits TraitsOf(Type type, Value value) {
  if (IsStructured(type)) {
    const HandleFacts facts(value);
    const uint64_t length = facts.count <= 8 ? facts.count : 8 + std::bit_width(facts.count);
    return {HashOf(length, 0), HashOf(facts.classes, 1), HashOf(length, facts.classes, 2)};
  }
  if (IsFloat(type)) {
    return {HashOf(Quantise(type, value, 1), 0), HashOf(std::min(PrintedLength(type, value), 8), 1),
            HashOf(value < 0, 2)};
  }
  Steps rest = Magnitude(value);
  int tens = 0;
  for (; rest != 0 && rest % 10 == 0 && tens < 3; rest /= 10) ++tens;
  const uint64_t last_two = Low(Magnitude(value) % 100);
  const int twos = std::min(std::countr_zero(Low(value)), tens < 2 ? 2 : 4);
  return {Magnitude(value) <= kSmall
              ? HashOf(Low(value))
              : HashOf(value < 0, std::min(DigitCount(Magnitude(value)), 20), 0),
          HashOf(twos, tens, 1),
          Magnitude(value) <= kSmall ? HashOf(Low(value))
                                     : HashOf(last_two < 20 ? last_two : last_two / 10 * 10, 2)};
}

// A record's fields count as arguments do.
void AddTraits(const Argument& argument, Value value, std::vector<Traits>& traits) {
  if (argument.type != Type::kRecord && argument.type != Type::kTuple) {
    traits.push_back(TraitsOf(argument.type, value));
    return;
  }
  const Items fields = ItemsOf(argument, value);
  for (size_t i = 0; i < fields.size(); ++i) AddTraits(argument.parts[i], fields[i], traits);
}

struct Feature {
  uint64_t name;
  double worth;
};

std::vector<Feature> FeaturesOf(const Signature& signature, const PickedCall& call) {
  const Outcome outcome = call.outcome.View();
  const Shape shape = ShapeOf(outcome);
  // An error comes early and says little of the other arguments.
  const double weight = outcome.IsError() ? 0.05 : 1;
  std::vector<Feature> features = {{shape.outline, 6},
                                   {shape.coarse, 2},
                                   {shape.fine, 0.5},
                                   {HashText(outcome.text), 0.3 * weight}};
  std::vector<Traits> traits;
  for (size_t i = 0; i < signature.size(); ++i) AddTraits(signature[i], call.input[i], traits);
  for (size_t i = 0; i < traits.size(); ++i) {
    for (const uint64_t trait : traits[i]) {
      features.push_back({HashOf(i, trait, outcome.IsError()), weight});
      features.push_back({HashOf(i, trait, shape.coarse), 0.3 * weight});
    }
    for (size_t j = 0; j < traits.size() && traits.size() <= 4; ++j) {
      if (j != i) {
        features.push_back({HashOf(i, j, traits[i][0], traits[j][1], shape.coarse), 0.2 * weight});
      }
    }
  }
  return features;
}

class Picker {
 public:
  Picker(const RunInfo& info, size_t most)
      : signature_(info.identity.signature),
        unsteady_(info.unsteady.begin(), info.unsteady.end()),
        room_(most),
        taken_(info.undefined.begin(), info.undefined.end()) {
    taken_.insert(info.scratch.begin(), info.scratch.end());
  }

  void Take(CallGroup& group, PickedCall call) {
    if (call.outcome.View().IsSideEffect()) return;  // Tests run unconfined.
    if (room_ == 0 || !taken_.insert(HashInput(call.input)).second) return;
    --room_;
    for (const Feature& feature : FeaturesOf(signature_, call)) covered_.insert(feature.name);
    call.skip_reason = SkipReason(call);
    group.calls.push_back(std::move(call));
  }

  // A greedy cover of the features. Gains only fall, so a stale one is simply put back.
  void TakeVaried(CallGroup& group, const std::vector<PickedCall>& pool) {
    std::priority_queue<std::pair<double, size_t>> queue;
    for (size_t i = 0; i < pool.size(); ++i) queue.emplace(Gain(pool[i]), i);
    while (room_ > 0 && !queue.empty() && queue.top().first > 0) {
      const auto [old_gain, i] = queue.top();
      queue.pop();
      if (const double gain = Gain(pool[i]); gain < old_gain) {
        queue.emplace(gain, i);
      } else if (pool[i].outcome.sort != Sort::kFault) {
        Take(group, pool[i]);
      }
    }
  }

 private:
  double Gain(const PickedCall& call) const {
    double gain = 0;
    for (const Feature& feature : FeaturesOf(signature_, call)) {
      gain += covered_.contains(feature.name) ? 0 : feature.worth;
    }
    return gain / (16 + Complexity(signature_, call.input));
  }

  std::string SkipReason(const PickedCall& call) const {
    const bool varies =
        call.outcome.sort != Sort::kFault && unsteady_.contains(HashInput(call.input));
    return varies ? "unstable: its answer varies from call to call"
                  : WhyNoTestCanHold(call.outcome.View());
  }

  const Signature& signature_;
  absl::flat_hash_set<uint64_t> unsteady_;
  size_t room_;
  absl::flat_hash_set<uint64_t> taken_;  // With those that no test may hold.
  absl::flat_hash_set<uint64_t> covered_;
};

}  // namespace

std::string WhyNoTestCanHold(const Outcome& outcome) {
  if (outcome.sort == Sort::kFault) return "it ends in " + Printable(outcome.text, 40);
  if (outcome.text.find(kCutMark) != std::string::npos) return "its text is too long to keep";
  if (outcome.text.find(kAddressMark) != std::string::npos) {
    return "unstable: its text holds a memory address";
  }
  return "";
}

std::vector<PickedCall> Pool(const Archive& archive, const Signature& signature) {
  using Entry = std::pair<double, uint64_t>;
  std::map<Entry, PickedCall> pool;
  for (const Source source : kPairSources) {
    std::map<Entry, PickedCall> simplest;
    archive[source].ForEach([&](const Record& record) {
      for (const size_t side : {0, 1}) {
        const Input input = record.pair.input(side);
        const Entry entry = {
            Complexity(signature, input) + (record.pair.outcomes[side].IsError() ? 20 : 0),
            HashInput(input)};
        if (simplest.size() == kPoolPerGrid && entry > simplest.rbegin()->first) continue;
        simplest.emplace(entry, CallOf(record.pair, side));
        if (simplest.size() > kPoolPerGrid) simplest.erase(std::prev(simplest.end()));
      }
    });
    pool.merge(simplest);
  }
  std::vector<PickedCall> calls;
  calls.reserve(pool.size());
  for (auto& [entry, call] : pool) calls.push_back(std::move(call));
  return calls;
}

std::vector<PickedCall> GuardedEdge::Calls(const Signature& signature) const {
  std::vector<PickedCall> calls = {CallOf(edge.View(), 0), CallOf(edge.View(), 1)};
  if (const std::optional<ProfileLine> line = ProfileLine::Through(signature, edge.View())) {
    for (const ProfilePoint& guard : guards) {
      calls.push_back({line->InputAt(guard.position), guard.outcome});
    }
  }
  return calls;
}

std::vector<Kind> KindsToPin(const Archive& archive, const Signature& signature,
                             size_t most_inputs) {
  std::vector<Kind> kinds = RankKinds(archive, signature, most_inputs / 2, most_inputs / 2);
  std::erase_if(kinds, [](const Kind& kind) { return !kind.argument; });
  return kinds;
}

Picks::Picks(const RunInfo& info, const Archive& archive, size_t most_inputs)
    : info_(info),
      archive_(archive),
      most_inputs_(most_inputs),
      kinds_(KindsToPin(archive, info.identity.signature, most_inputs)),
      listed_(kinds_.size() - std::ranges::count(kinds_, Role::kOther, &Kind::role)),
      guards_(archive) {}

Picks::ByKind Picks::Edges(size_t most) const {
  ByKind edges;
  size_t count = 0;
  const auto add_leaders = [&](size_t up_to) {
    for (; count < up_to && edges.size() < kinds_.size(); ++count) {
      edges.push_back({{kinds_[edges.size()].pair}});
    }
  };
  const auto add_variants = [&](size_t turns) {
    for (size_t turn = 0; turn < turns; ++turn) {
      for (size_t i = 0; i < edges.size() && count < most; ++i) {
        if (turn >= kinds_[i].more.size() || turn + 1 < edges[i].size()) continue;
        edges[i].push_back({kinds_[i].more[turn]});
        ++count;
      }
    }
  };
  add_leaders(std::min(listed_, most));
  add_variants(kFirstVariants);
  add_leaders(std::max<size_t>(most * 2 / 3, 1));
  add_variants(most);
  return edges;
}

size_t Picks::AddGuards(ByKind& kinds, size_t most) const {
  size_t count = 0;
  for (const bool leaders : {true, false}) {
    std::vector<std::pair<GuardedEdge*, std::vector<ProfilePoint>>> waiting;
    for (std::vector<GuardedEdge>& kind : std::span(kinds).first(std::min(listed_, kinds.size()))) {
      for (GuardedEdge& boundary :
           leaders ? std::span(kind).first(1) : std::span(kind).subspan(1)) {
        waiting.emplace_back(&boundary, guards_.Of(info_.identity.signature, boundary.edge.View()));
      }
    }
    for (size_t turn = 0; !waiting.empty(); ++turn) {
      std::erase_if(waiting, [&](const auto& entry) { return turn >= entry.second.size(); });
      for (const auto& [boundary, guards] : waiting) {
        if (count == most) return count;
        boundary->guards.push_back(guards[turn]);
        ++count;
      }
    }
  }
  return count;
}

std::vector<GuardedEdge> Picks::Boundaries() const {
  ByKind kinds = Edges(most_inputs_ / 2);
  AddGuards(kinds, most_inputs_);
  std::vector<GuardedEdge> boundaries;
  for (std::vector<GuardedEdge>& kind : kinds) {
    std::ranges::move(kind, std::back_inserter(boundaries));
  }
  return boundaries;
}

std::vector<CallGroup> Picks::Calls() const {
  const Signature& signature = info_.identity.signature;
  // Guards take half of their room from the lesser edges, and half from the varied inputs.
  ByKind kinds = Edges(std::min(listed_, most_inputs_ / 2));
  const size_t spare = most_inputs_ - std::min(most_inputs_, 2 * listed_);
  const size_t guards = AddGuards(kinds, std::min(most_inputs_ * 7 / 20, spare / 2));
  kinds = Edges(std::max(most_inputs_ * 3 / 10 - guards / 4, std::min(listed_, most_inputs_ / 2)));
  AddGuards(kinds, guards);

  Picker picker(info_, most_inputs_);
  std::vector<CallGroup> groups;
  for (const std::vector<GuardedEdge>& kind : kinds) {
    const Pair leader = kind.front().edge.View();
    CallGroup group = {absl::StrFormat("%s moves: from %s to %s", signature[*leader.Moving()].name,
                                       Quoted(Printable(leader.outcomes[0].text, 30)),
                                       Quoted(Printable(leader.outcomes[1].text, 30)))};
    for (const GuardedEdge& boundary : kind) {
      for (PickedCall& call : boundary.Calls(signature)) picker.Take(group, std::move(call));
    }
    if (!group.calls.empty()) groups.push_back(std::move(group));
  }
  CallGroup others = {"Between the boundaries"};
  picker.TakeVaried(others, Pool(archive_, signature));
  std::ranges::sort(others.calls, {}, &PickedCall::input);
  if (!others.calls.empty()) groups.push_back(std::move(others));
  return groups;
}

}  // namespace setbve::inline results

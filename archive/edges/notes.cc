#include "archive/edges/notes.h"

#include <cstring>
#include <set>

#include "suts/base/hash.h"

namespace setbve::inline edges {
namespace {

// The start of a note's first text, as docs/run-file.md gives it. The file's name follows, and the
// second text is the condition's.
struct Facts {
  enum Flag : uint16_t {
    kWatched = 1,
    kCondition = 2,
    kOwn = 4,
    kEffect = 8,
    kOnlyAWay = 16,
    kFollowsUndefined = 32
  };

  std::array<double, 2> slopes;
  Site site;
  uint32_t line;
  uint32_t turn;
  uint16_t flags;
  Way way;
  Effect::Form form;
};
static_assert(sizeof(Facts) == 32);

void Keep(Archive& archive, Record record, const Note& note, int flags) {
  const Condition condition = note.condition.value_or(Condition());
  const Effect effect = note.effect.value_or(Effect());
  flags |= (note.watched ? Facts::kWatched : 0) | (note.condition ? Facts::kCondition : 0) |
           (condition.is_own ? Facts::kOwn : 0) | (note.effect ? Facts::kEffect : 0) |
           (note.follows_undefined ? Facts::kFollowsUndefined : 0);
  const Facts facts = {
      effect.slopes, condition.site, condition.line, note.turn, static_cast<uint16_t>(flags),
      note.way,      effect.form};
  const std::string first =
      std::string(reinterpret_cast<const char*>(&facts), sizeof facts) + condition.file;
  record.pair.outcomes = {Outcome{std::string_view(first).substr(0, kMaxTextBytes), Sort::kOther},
                          Outcome{condition.text, Sort::kOther}};
  // Of two notes on one edge, the one that knows its conditions wins.
  if (note.watched) record.score = std::nextafter(record.score, INFINITY);
  archive[Source::kNote].Offer(record, Need::kAdjacentPair);
}

}  // namespace

void KeepNote(Archive& archive, const Record& edge, const Note& note) {
  Keep(archive, edge, note, 0);
}

void KeepWay(Archive& archive, const Condition& condition, Way way, Input input) {
  std::vector<Value> twice(input.begin(), input.end());
  twice.insert(twice.end(), input.begin(), input.end());
  Keep(archive, {HashOf(condition.site, way) | 1, 0, {twice}}, {.condition = condition, .way = way},
       Facts::kOnlyAWay);
}

Notes::Notes(const Archive& archive) {
  archive[Source::kNote].ForEach([&](const Record& record) {
    const auto& [first, second] = record.pair.outcomes;
    Facts facts{};
    if (first.text.size() < sizeof facts) return;
    std::memcpy(&facts, first.text.data(), sizeof facts);
    if (facts.way > Way::kAbove || facts.form > Effect::Form::kChange) return;
    const Condition condition = {facts.site, std::string(first.text.substr(sizeof facts)),
                                 facts.line, std::string(second.text),
                                 (facts.flags & Facts::kOwn) != 0};
    if ((facts.flags & Facts::kOnlyAWay) != 0) {
      Ways& ways = ways_.try_emplace(facts.site, Ways{condition}).first->second;
      ways.seen |= 1U << static_cast<unsigned>(facts.way);
      return;
    }
    Note note = {.watched = (facts.flags & Facts::kWatched) != 0,
                 .follows_undefined = (facts.flags & Facts::kFollowsUndefined) != 0,
                 .turn = facts.turn,
                 .way = facts.way};
    if ((facts.flags & Facts::kCondition) != 0) note.condition = condition;
    if ((facts.flags & Facts::kEffect) != 0) note.effect = {facts.form, facts.slopes};
    notes_[record.key] = {HashInput(record.pair.values), std::move(note)};
  });
}

const Note* Notes::Of(const Record& edge) const {
  const auto found = notes_.find(edge.key);
  const bool matches = found != notes_.end() && found->second.first == HashInput(edge.pair.values);
  return matches ? &found->second.second : nullptr;
}

std::vector<std::string> Notes::OwnFiles() const {
  std::set<std::string> files;
  for (const auto& [site, ways] : ways_) {
    if (ways.condition.is_own) files.insert(ways.condition.file);
  }
  return {files.begin(), files.end()};
}

std::vector<Condition> Notes::OneSided() const {
  constexpr unsigned kUndefined = 1U << static_cast<unsigned>(Way::kUndefined);
  std::vector<Condition> conditions;
  for (const auto& [site, ways] : ways_) {
    if (ways.condition.is_own && std::has_single_bit(ways.seen) && ways.seen != kUndefined) {
      conditions.push_back(ways.condition);
    }
  }
  std::ranges::sort(conditions, {}, [](const Condition& condition) {
    return std::tie(condition.file, condition.line, condition.text, condition.site);
  });
  return conditions;
}

}  // namespace setbve::inline edges

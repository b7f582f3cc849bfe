// What is known of a kind's edge beyond its two outcomes.
//
// A note is a record under the key, the score and the inputs of its edge, with the facts in place
// of the outcomes. So it is saved, merged and exchanged like any other, in step with that edge.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/archive.h"
#include "archive/edges/effect.h"
#include "suts/subject/path.h"

namespace setbve::inline edges {

struct Note {
  bool is_undefined() const { return condition && way == Way::kUndefined; }

  bool watched = false;  // Both sides were watched, so without a condition none parts them.
  bool follows_undefined = false;  // Behaviour is undefined on both sides.
  std::optional<Condition> condition;
  uint32_t turn = 0;
  Way way = Way::kFalse;         // Of the condition, below the edge.
  std::optional<Effect> effect;  // If it was measured.
};

void KeepNote(Archive& archive, const Record& edge, const Note& note);

// Keeps the fact that a condition has gone this way.
void KeepWay(Archive& archive, const Condition& condition, Way way, Input input);

// A copy of an archive's notes.
class Notes {
 public:
  explicit Notes(const Archive& archive);

  // For a record of the kinds. Null unless the note is of that very edge.
  const Note* Of(const Record& edge) const;

  // Whether any condition has been seen.
  bool watched() const { return !ways_.empty(); }

  bool HasSeen(Site site) const { return ways_.contains(site); }

  // The user's own conditions that only ever went one way, by file and line.
  std::vector<Condition> OneSided() const;

  // The user's own files that have conditions, in order.
  std::vector<std::string> OwnFiles() const;

 private:
  struct Ways {
    Condition condition;
    unsigned seen = 0;  // A bit for each Way.
  };

  absl::flat_hash_map<Key, std::pair<uint64_t, Note>> notes_;  // With a hash of the edge's inputs.
  absl::flat_hash_map<Site, Ways> ways_;
};

}  // namespace setbve::inline edges

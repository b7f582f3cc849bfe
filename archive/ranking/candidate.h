#pragma once

#include <deque>

#include "archive/archive.h"
#include "archive/edges/edge.h"
#include "archive/edges/notes.h"

namespace setbve::inline ranking {

// An edge that might lead a kind.
struct Candidate {
  bool HasOwnCondition() const { return note.condition && note.condition->is_own; }
  Branch branch() const { return {note.condition ? note.condition->site : 0, note.turn}; }

  Edge edge;
  double complexity = 0;
  double turning_score = 0;  // Zero unless it was kept as a turning.
  Note note;
};

// The distinct edges of one grid, simplest first, with their lower inputs first.
class Candidates {
 public:
  Candidates(const Archive& archive, const Signature& signature, Source source);

  std::span<const Candidate> all() const { return candidates_; }

 private:
  std::deque<OwnedPair> pairs_;
  std::vector<Candidate> candidates_;
};

}  // namespace setbve::inline ranking

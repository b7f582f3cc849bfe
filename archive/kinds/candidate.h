#pragma once

#include <deque>

#include "archive/archive.h"
#include "archive/kinds/edge.h"

namespace setbve {

// An edge that might lead a kind, with what the ranking wants to know of it.
struct Candidate {
  Edge edge;
  double complexity = 0;
  double pd = 0;
  // It ends a stretch of one shape that is tiny beside its distance from zero.
  bool ends_narrow_window = false;
  Symptom symptom = Symptom::kNone;
  bool follows_wrap = false;  // It lies beyond an overflow, and so may be a mere after-effect.
  bool is_stair = false;      // One of many like breaks.
  // Candidates that share one of these are near-copies. The first is a coarse kind's own.
  std::vector<uint64_t> families;
};

// The distinct edges of one grid, simplest first, with their lower inputs first.
class Candidates {
 public:
  Candidates(const Archive& archive, const Signature& signature, Source source);

  std::span<const Candidate> all() const { return candidates_; }

 private:
  void MarkNarrowWindows(const Signature& signature);
  void MarkSymptoms(const Signature& signature);
  void AssignFamilies();

  std::deque<OwnedPair> pairs_;
  std::vector<Candidate> candidates_;
};

}  // namespace setbve

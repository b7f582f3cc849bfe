#pragma once

#include "archive/records/pair.h"

namespace setbve::inline records {

// Names a place in a grid. Its bits are well mixed, it is never 0, and it is the same in every
// process.
using Key = uint64_t;

// Scores are never negative, so any pair beats an empty place.
inline constexpr double kVacant = -1;

// A pair with its place and its score there.
struct Record {
  Key key = 0;
  double score = 0;
  Pair pair;
  float curiosity = 0;
};

struct OwnedRecord {
  explicit OwnedRecord(const Record& record)
      : key(record.key), score(record.score), pair(record.pair) {}
  Record View() const { return {key, score, pair.View()}; }

  Key key;
  double score;
  OwnedPair pair;
};

// What memory is wanted for. As the limit nears, the first of these is refused first.
enum class Need { kNewCell, kAdjacentPair, kKnownCell };

// For a new cell: as memory runs out, the last room is kept for adjacent pairs.
inline Need NeedOf(const Signature& signature, const Pair& pair) {
  return pair.AdjacentIn(signature) ? Need::kAdjacentPair : Need::kNewCell;
}

enum class Admission : uint8_t { kRejected, kInserted, kImproved, kNoRoom };

constexpr bool WasKept(Admission admission) {
  return admission == Admission::kInserted || admission == Admission::kImproved;
}

}  // namespace setbve::inline records

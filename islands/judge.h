#pragma once

#include "archive/edges/keeping.h"
#include "archive/scoring/scorer.h"
#include "islands/emitter.h"
#include "islands/tally.h"

namespace setbve::inline islands {

// Scores an island's evaluated pairs and offers them to the archive. A pair that is turned away
// writes nothing that another island reads.
class Judge {
 public:
  Judge(const Scoring& scoring, Archive& archive, ShapeTable& shapes, Tally& tally)
      : scorer_(scoring), archive_(archive), shapes_(shapes), tally_(tally) {}

  void Offer(const PairBatch& batch, const Handling& handling, Feedback& feedback);
  void ScoreOnly(const PairBatch& batch, Feedback& feedback);

  // Keeps a member of a final population as a trace, and offers it to its cell.
  void KeepTrace(const Record& trace);

 private:
  struct Winner {
    Feedback::Win win;
    Key cell;
  };

  Admission OfferToCell(const Record& record, Need need);
  EdgeNews OfferToKinds(const Pair& pair, size_t moving, const Handling& handling);

  Scorer scorer_;
  Archive& archive_;
  ShapeTable& shapes_;
  Tally& tally_;
  std::vector<Placement> placements_;
  std::vector<uint32_t> contenders_;
  std::vector<Winner> winners_;
};

}  // namespace setbve::inline islands

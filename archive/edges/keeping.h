// Where adjacent pairs go in the grids of kinds and of traces.
#pragma once

#include "archive/archive.h"
#include "archive/edges/edge.h"
#include "archive/edges/effect.h"
#include "suts/subject/path.h"

namespace setbve::inline edges {

struct EdgeNews {
  double Worth() const { return new_kind ? 1 : (simpler ? 0.3 : 0) + (new_trace ? 0.05 : 0); }

  bool new_kind = false;
  bool simpler = false;
  bool new_trace = false;
  bool is_notable = false;  // It is the simplest for an outline or an error, so it may be shown.
};

// Keeps an edge if it is the simplest of its kind or, with `trace`, of its stretch of boundary.
//
// Kinds hash to a fixed number of slots, where the simplest edge wins. So their number is bounded
// whatever the subject says, and merging stays independent of order.
EdgeNews KeepEdge(Archive& archive, const Signature& signature, const Edge& edge, bool trace);

// Keeps an adjacent pair whose effect has been measured, with a note of it. Unless it has none, the
// pair is a break.
EdgeNews KeepBreak(Archive& archive, const Signature& signature, const Pair& pair,
                   const Effect& effect);

// Keeps an adjacent pair at a small or round value as a trace, even if nothing changes there. An
// exception to a pattern, such as 11th or the year 100, is no edge, and yet a test should pin it.
void KeepLandmark(Archive& archive, const Signature& signature, const Pair& pair);

// A turning is an edge where a watched condition comes out otherwise. A branch has a few places
// among the kinds, for its variants. A turning's score is its simplicity, which is under 1, plus
// kShowsAnEffect if the condition affects the result there.
inline constexpr double kShowsAnEffect = 1;
Key KeyOfTurning(Branch branch, uint64_t variant);
bool IsTurning(const Record& kind);

// For a record of the kinds or of the traces.
std::optional<Edge> EdgeOf(const Signature& signature, const Record& record, Source source);

}  // namespace setbve::inline edges

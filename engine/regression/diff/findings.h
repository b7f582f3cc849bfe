// What a comparison of two versions has found. A run file holds it whole, so that summaries,
// reports and exports never run the user's code.
#pragma once

#include "archive/run_info.h"
#include "engine/results/pair_json.h"
#include "suts/versions/agreement.h"

namespace setbve {

// One input, and what each version makes of it.
struct Trial {
  bool IsAnswered() const { return was.View().IsAnswered() && now.View().IsAnswered(); }
  // Equal where the versions disagree in the same way. Zero where they agree, or did not answer.
  uint64_t Symptom() const;

  std::vector<Value> input;
  OwnedOutcome was;
  OwnedOutcome now;
  Departure departure = Departure::kNone;
};

// How far a difference reaches along one number, while the others are as in its simplest input.
struct Extent {
  std::string name;  // Such as qty or order.qty.
  std::array<std::string, 2> ends;
  std::array<bool, 2> is_open{};  // Whether each end is also that of the number's range.
  bool has_gaps = false;
};

// Both versions' outcomes along one number, in order.
struct Course {
  struct Point {
    std::string at;
    std::array<OwnedOutcome, 2> outcomes;
    bool differs = false;
  };

  std::string name;
  std::vector<Point> points;
};

struct Discrepancy {
  Trial simplest;
  std::vector<Extent> extents;
  std::vector<Trial> edges;            // At the ends of the extents, and just beyond them.
  std::vector<Trial> others;           // Where it is scattered: a few more of its pieces.
  std::optional<Condition> condition;  // One that turns at its edge.
  bool is_old_condition = false;
  Course course;
  std::string doubt;  // Why it does not count, if it does not.
};

struct Findings {
  // Throws UsageError if the run has yet to be reviewed, or its findings are damaged.
  static Findings Of(const RunInfo& info);
  std::string Encode(const Signature& signature) const;

  std::string baseline;
  std::vector<Discrepancy> differences;  // Gravest first, and then simplest.
  std::vector<Discrepancy> doubtful;
  std::vector<Condition> unreached;  // Changed conditions of the new version.
  std::vector<Condition> one_sided;  // And those that only ever went one way.
  bool was_watched = false;
};

}  // namespace setbve

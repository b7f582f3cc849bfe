// What a comparison of two versions has found. A run file holds it whole, so that summaries,
// reports and exports never run the user's code.
#pragma once

#include "archive/run_info.h"
#include "engine/results/pair_json.h"
#include "suts/versions/agreement.h"
#include "suts/versions/change_plan.h"

namespace setbve::inline diff {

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
  static constexpr const char* kVaries = "the answer varies from call to call";
  static constexpr const char* kDidNotRecur = "they disagreed here once, but not again";

  bool IsUnsteady() const { return doubt == kVaries || doubt == kDidNotRecur; }

  Trial simplest;
  std::vector<Extent> extents;
  std::vector<Trial> edges;            // At the ends of the extents, and just beyond them.
  std::vector<Trial> others;           // Where it is scattered: a few more of its pieces.
  std::optional<Condition> condition;  // One that turns at its edge.
  bool is_old_condition = false;
  Course course;
  std::string doubt;  // Why it does not count, if it does not.
  // It shows in a call with no arguments, and its input holds the new version's defaults.
  bool is_by_default = false;
};

// What a sample of a comparison's calls has done.
struct Evidence {
  struct OfChange {
    uint64_t calls = 0;  // That exercised it, and on which the versions agree.
    bool differs = false;
    bool is_unsteady = false;  // A call whose answer varies has exercised it.
  };

  // Of another sample, which may have the same inputs.
  void Add(const Evidence& other);

  uint64_t accepted = 0;               // The calls for which both versions returned a result.
  std::string failure;                 // An outcome of another call.
  std::map<size_t, OfChange> changes;  // By their places in the plan.
  uint64_t digest = 0;                 // Of that plan.
  std::string why_unmarked;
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
  std::optional<Evidence> evidence;  // Older files have none.
  // For one function against a revision. A project keeps those of all its functions.
  std::optional<std::vector<SourceChange>> changes;
};

}  // namespace setbve::inline diff

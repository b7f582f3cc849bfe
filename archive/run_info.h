// What a run file holds beside its pairs.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "archive/scoring/scorer.h"
#include "suts/subject/sut.h"

namespace setbve::inline archive {

enum class Phase { kSampler, kExplorer, kTracer };
inline constexpr Names<Phase, 3> kPhaseNames = {"sampler", "explorer", "tracer"};
inline constexpr std::array kPhases = {Phase::kSampler, Phase::kExplorer, Phase::kTracer};

// Totals that only rise.
struct Counts {
  uint64_t TotalPairs() const { return pairs[0] + pairs[1] + pairs[2]; }
  double TotalSeconds() const { return seconds[0] + seconds[1] + seconds[2]; }
  void Add(const Counts& other);

  std::array<uint64_t, 3> pairs{};  // By Phase.
  std::array<double, 3> seconds{};  // By Phase, on the wall clock.
  uint64_t calls = 0;
  uint64_t inserted = 0;
  uint64_t improved = 0;
  uint64_t rejected = 0;
  uint64_t no_room = 0;
  uint64_t lock_waits = 0;
  FaultCounts faults{};
};

// The work of one `setbve run`. Each resume adds a leg and a merge takes the union, so no work
// is counted twice.
struct Leg {
  uint64_t id = 0;
  int64_t started = 0;  // Microseconds since 1970.
  uint64_t seed = 0;
  uint64_t threads = 0;
  std::string strategy;
  std::string command;
  std::string budget;
  double budget_spent = 0;  // In the budget's unit, with the legs that this one continues.
  bool finished = false;
  Counts counts;
};

struct CurvePoint {
  double seconds = 0;
  uint64_t pairs = 0;
  uint64_t cells = 0;
  double qd_score = 0;
  Phase phase = Phase::kSampler;
};

// Adds a point, and thins the curve so that it stays small however long the run.
void Extend(std::vector<CurvePoint>& curve, const CurvePoint& point);

// What must agree before the pairs of two runs can share an archive.
struct Identity {
  Scoring ToScoring() const { return {signature, descriptors, distance}; }

  std::string subject;
  Signature signature;
  Descriptors descriptors;
  Distance distance = Distance::kJaccard;
  std::string against;  // For a diff: the old version, and what counts as agreeing with it.
};

// Such as "its distance is length, not jaccard", or nothing if they agree.
std::optional<std::string> FirstDifference(const Identity& found, const Identity& wanted);

struct RunInfo {
  Counts Totals() const;

  Identity identity;
  std::string function;  // The short name of the subject.
  Recipe recipe;
  std::vector<uint64_t> unsteady;   // Hashes of inputs that were seen to get different answers.
  std::vector<uint64_t> undefined;  // And of those whose behaviour is undefined.
  std::vector<uint64_t> scratch;    // And of those whose calls used the scratch folder.
  std::optional<bool> confine;      // The user's choice, if there was one.
  std::map<std::string, std::string> sources;  // The user's files that have conditions, by name.
  std::vector<std::string> findings;  // For a diff: those of each run that has gone into this one.
  uint64_t cells = 0;
  std::vector<Leg> legs;  // Oldest first.
  std::vector<CurvePoint> curve;
};

}  // namespace setbve::inline archive

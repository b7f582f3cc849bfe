#pragma once

#include "archive/archive.h"
#include "engine/diff/trial_runner.h"
#include "suts/subject/call_log.h"

namespace setbve::inline diff {

// An input on which the search has seen the versions disagree.
struct Lead {
  OwnedPair pair;
  size_t side = 0;       // The one that disagrees.
  bool is_edge = false;  // The other side is next to it, and agrees.
  double complexity = 0;
  bool is_first_of_its_sort = false;

  std::vector<Value> input() const;
  std::vector<Value> other_input() const;
};

// Up to `most` for each type of disagreement: those at an edge, and then the others, each simplest
// first. It never calls the subject.
std::vector<Lead> SimplestLeads(const Signature& signature, const Archive& archive, size_t most);

// A bounded number of distinct ones, from the archive and from `others`. Each sort of disagreement,
// by its outcomes and by the changed conditions that it passes, has its simplest before any has its
// second.
std::vector<Lead> LeadsIn(const Subject& both, const Archive& archive,
                          std::span<const CallLog::Call> others, TrialRunner& runner,
                          const Deadline& deadline);

// Both inputs of each kind of boundary, simplest first.
Inputs KnownEdges(const Signature& signature, const Archive& archive);

}  // namespace setbve::inline diff

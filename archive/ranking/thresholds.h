// Tells thresholds from ordinary steps, and says which edges lie on one boundary.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "archive/ranking/candidate.h"
#include "archive/ranking/judgement.h"

namespace setbve::inline ranking {

class Thresholds {
 public:
  Thresholds(const Archive& archive, const Signature& signature, std::span<const Candidate> kinds,
             std::span<const Candidate> traces);

  // For one of the kinds.
  Judgement Judge(const Candidate& candidate) const;

  // The keys of the edges that are part of its kind, beside those in its own judgement.
  std::vector<uint64_t> Claims(const Candidate& candidate, Sign sign) const;

  // Whether the outcomes differ in more than their numbers.
  bool ChangesBehaviour(const Edge& edge) const;

  // Shared by the edges between the same two behaviours, whichever argument crosses, and which way.
  uint64_t Border(const Edge& edge) const;

  // Whether such edges lie at many values of their argument, as on a slanted or repeating boundary.
  bool Roams(const Edge& edge) const;

 private:
  template <typename Mapped>
  using Map = absl::flat_hash_map<uint64_t, Mapped>;
  using Set = absl::flat_hash_set<uint64_t>;

  void CountBehaviours(const Archive& archive, std::span<const Candidate> kinds);
  void FindSkips(std::span<const Candidate> kinds, std::span<const Candidate> traces);
  void FindNewWords(std::span<const Candidate> kinds);
  void FindStairs(std::span<const Candidate> kinds);
  void FindLeaders(std::span<const Candidate> kinds);
  void FindNovelties(std::span<const Candidate> kinds);

  // An outcome less its numbers and its echo, unless the results are so few that each is a label.
  uint64_t Behaviour(const Outcome& outcome, const Shape& shape) const;
  uint64_t Behaviour(const Edge& edge, size_t side) const {
    return Behaviour(edge.outcome(side), edge.shapes[side]);
  }
  uint64_t Passing(const Edge& edge) const;
  std::vector<uint64_t> KeysOfBorder(const Edge& edge) const;
  std::vector<uint64_t> KeysOfSides(const Edge& edge) const;
  bool Leads(const Candidate& candidate) const;  // Among the edges of its condition.
  bool Matters(const Candidate& candidate) const;
  uint64_t BranchKey(const Candidate& candidate) const;
  std::string Why(const Candidate& candidate) const;
  static std::string Changes(const Edge& edge);

  Judgement ByCondition(const Candidate& candidate) const;
  Judgement ByError(const Candidate& candidate) const;
  Judgement ByWording(const Candidate& candidate) const;
  Judgement ByNumbers(const Candidate& candidate) const;
  Judgement ByNovelty(const Candidate& candidate) const;

  const Signature& signature_;
  bool has_sequence_;
  bool watched_ = false;
  bool categorical_ = false;       // The results are a few labels, even if they are numbers.
  bool wordy_ = false;             // There are too many wordings for each to be a behaviour.
  Map<Set> places_;                // By Passing.
  Set checked_errors_;             // Those that lie next to a result.
  Set skips_;                      // Borders.
  Set loops_;                      // Sites.
  Map<const Candidate*> leaders_;  // By BranchKey.
  absl::flat_hash_map<const Candidate*, Judgement> new_words_;
  absl::flat_hash_set<const Candidate*> stairs_;
};

}  // namespace setbve::inline ranking

// Learns what a comparison rests on: whether its calls return anything, and which changes they run.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "archive/archive.h"
#include "engine/diff/trial_runner.h"

namespace setbve::inline diff {

// Watching every call would slow the search, so it repeats some of them on the marked copies.
class Exerciser {
 public:
  explicit Exerciser(const Subject& both);

  // Compares the examples, the inputs at boundaries and a sample of the others, for about `limit`.
  // Returns how many inputs that were.
  uint64_t Sample(const Archive& archive, Seconds limit);

  // Notes in `findings` what the sample has run, and what its own differences do.
  void Conclude(Findings& findings, Seconds limit);

 private:
  struct Candidate {
    size_t change;
    const SourceChange::Proof* proof;
  };

  void Tally(Input input, const Outcome& outcome, const Deadline& deadline);
  // The changes that a call of each version exercises. With `must_end`, one that is cut short has
  // none.
  std::set<size_t> Run(const std::array<Input, 2>& inputs, const Deadline& deadline, bool must_end);

  const Subject& both_;
  std::array<std::unique_ptr<Sut>, 2> marked_;
  absl::flat_hash_map<Mark, std::vector<Candidate>> candidates_;  // By the marks of their proofs.
  std::set<Mark> passed_;
  Evidence evidence_;
  std::map<size_t, uint64_t> in_failures_;  // For each change, the calls that fail alike.
};

}  // namespace setbve::inline diff

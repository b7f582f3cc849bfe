// A run's boundaries as a small, sorted text file. The format is in docs/regression.md.
#pragma once

#include <ostream>

#include "engine/results/picks.h"

namespace setbve::inline check {

inline constexpr size_t kMaxBaselineBytes = 64 << 20;

struct BaselineFile {
  std::string subject;
  Signature signature;
  // Texts are valid UTF-8, and of their sort only being an error is kept, so
  // that an implementation in another language can agree.
  std::vector<GuardedEdge> boundaries;
  std::optional<bool> confine;  // The user's choice, if there was one.
};

OwnedOutcome Comparable(const Outcome& outcome);

// Without the boundaries that depend on chance or on the machine.
BaselineFile BaselineOf(const RunInfo& info, const Archive& archive, size_t most_inputs);

void WriteBaseline(BaselineFile baseline, std::ostream& out);

// Throws UsageError, naming the line.
BaselineFile ParseBaseline(std::string bytes);

// A project's baseline is those of its functions, one after another.
void WriteBaselines(std::span<const BaselineFile> baselines, std::ostream& out);
std::vector<BaselineFile> ParseBaselines(std::string bytes);

}  // namespace setbve::inline check

// The families of detectors. Each detector looks for one sign of a fault.
#pragma once

#include "archive/ranking/suspects.h"

namespace setbve::inline ranking {

// An edge this far from zero is more likely to be at a limit of its type than at a rule.
inline constexpr double kFarFromZero = 1 << 15;

// The edges that the detectors examine, and what they have found so far.
struct Inquiry {
  // Of several signs in one edge, the gravest stands.
  void Accuse(const Candidate& candidate, const Judgement& judgement) {
    Judgement& known = judgements.try_emplace(&candidate, judgement).first->second;
    if (judgement.sign < known.sign) known = judgement;
  }

  const Signature& signature;
  std::span<const Candidate> kinds;
  std::span<const Candidate> traces;  // They are evidence, and are never accused themselves.
  bool has_sequence = HasSequence(signature);
  Judgements judgements;
};

void FindFailureSuspects(Inquiry& inquiry);
void FindNonsenseSuspects(Inquiry& inquiry);
void FindNumberSuspects(Inquiry& inquiry);
void FindStepSuspects(Inquiry& inquiry);
void FindTextSuspects(Inquiry& inquiry);  // REQUIRES: inquiry.has_sequence.

}  // namespace setbve::inline ranking

#pragma once

#include <optional>
#include <vector>

#include "suts/base/names.h"
#include "suts/subject/outcome.h"
#include "suts/values/edits.h"

namespace setbve::inline records {

// By the number of errors in a pair.
enum class Validity { kValidValid, kValidError, kErrorError };
inline constexpr Names<Validity, 3> kValidityNames = {"VV", "VE", "EE"};
inline constexpr std::array kValidities = {Validity::kValidValid, Validity::kValidError,
                                           Validity::kErrorError};

// Two inputs and their outcomes. It owns neither.
struct Pair {
  size_t arity() const { return values.size() / 2; }
  Input input(size_t side) const { return values.subspan(side * arity(), arity()); }
  bool IsAnswered() const { return outcomes[0].IsAnswered() && outcomes[1].IsAnswered(); }
  // The argument in which the inputs differ, if they differ in just one.
  std::optional<size_t> Moving() const { return SoleDifference(input(0), input(1)); }
  std::optional<size_t> AdjacentIn(const Signature& signature) const {
    return setbve::AdjacentIn(signature, input(0), input(1));
  }
  Validity validity() const {
    return static_cast<Validity>(int{outcomes[0].IsError()} + int{outcomes[1].IsError()});
  }

  std::span<const Value> values;  // The first input, then the second.
  std::array<Outcome, 2> outcomes;
};

struct OwnedPair {
  OwnedPair() = default;
  explicit OwnedPair(const Pair& pair) { Assign(pair); }

  void Assign(const Pair& pair) {
    pins = Pins(pair.values);
    values.assign(pair.values.begin(), pair.values.end());
    for (const size_t side : {0, 1}) outcomes[side].Assign(pair.outcomes[side]);
  }
  Pair View() const { return {values, {outcomes[0].View(), outcomes[1].View()}}; }

  friend bool operator==(const OwnedPair&, const OwnedPair&) = default;

  std::vector<Value> values;
  std::array<OwnedOutcome, 2> outcomes;
  Pins pins;  // Of the values that were last assigned.
};

// A fixed order, to break ties in the same way everywhere.
bool ComesBefore(const Pair& a, const Pair& b);

}  // namespace setbve::inline records

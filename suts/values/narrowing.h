// Closing in on the place where something changes, between two values or two inputs.
#pragma once

#include <set>

#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline values {

// Writes an input between two others, or `second` if there is none. The arguments that differ are
// halved until one is left, and then its values are.
void WriteBetween(const Signature& signature, Input first, Input second, std::span<Value> middle,
                  Random& random);

// Finds where a stretch of one number's line ends. It says where to ask, and is told on which side
// that was. It makes no calls itself, so a loop and a coroutine can both drive it.
//
// Invariants:
// 1. `inside` is in the stretch.
// 2. Once it `is_bracketed`, `outside` is not. Until then `outside` is the farthest place to look.
// 3. Each answer brings the two nearer, or brackets.
class Narrowing {
 public:
  static Narrowing Between(Value inside, Value outside) { return {inside, outside, true}; }
  // For a stretch that may go on as far as `limit`.
  static Narrowing Toward(Value inside, Value limit) { return {inside, limit, false}; }

  // The two are adjacent, or else the stretch reaches the limit.
  bool IsDone() const { return Gap(inside_, outside_) <= (is_bracketed_ ? 1U : 0U); }

  // By doubling steps until it is bracketed, and then by halving. REQUIRES: !IsDone().
  Value Next() const;
  // For a caller that asks in batches, in order from `inside`: doubling steps, even steps, and
  // those of `hints` that are on the way. Empty just if it IsDone.
  std::vector<Value> NextBatch(const std::set<Value>& hints) const;

  void Tell(Value at, bool is_inside);

  bool is_bracketed() const { return is_bracketed_; }
  Value lower() const { return std::min(inside_, outside_); }

 private:
  Narrowing(Value inside, Value outside, bool is_bracketed)
      : inside_(inside), outside_(outside), is_bracketed_(is_bracketed) {}

  Value Ahead(Steps steps) const { return Move(inside_, steps, outside_ < inside_); }

  Value inside_;
  Value outside_;
  bool is_bracketed_;
  Steps stride_ = 1;
};

}  // namespace setbve::inline values

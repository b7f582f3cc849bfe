#pragma once

#include <cmath>

#include "archive/records/pair.h"
#include "suts/values/signature.h"

namespace setbve::inline edges {

// What a boundary does to the result, beyond what an ordinary step does.
struct Effect {
  // Run files use these numbers.
  enum class Form : uint8_t { kNone = 0, kBend = 1, kJump = 2, kChange = 3 };

  Form form = Form::kNone;  // kChange is one of words or of errors.
  // Of the result along the moving argument, below and above. NaN unless it runs straight there.
  std::array<double, 2> slopes = {NAN, NAN};
};

// Whether only the numbers can differ, so that it takes points further off to tell the effect.
bool NeedsSurroundings(const Pair& edge);

// Each pair has its lower input first, on one line along the track. `near` lies around `edge` and
// `far` around `near`, with no other boundary between them; any of them may be the same.
Effect EffectAt(const Track& track, const Pair& edge, const Pair& near, const Pair& far);

}  // namespace setbve::inline edges

// What a watched copy of a subject tells of one call: the conditions that it passed, in order.
// It only guides the search. Every outcome that is kept comes from the unwatched code.
#pragma once

#include <string>
#include <vector>

#include "suts/subject/outcome.h"

namespace setbve::inline subject {

// Names a place in the source. It is the same in every process.
using Site = uint32_t;

// A comparison, a `min` or the like, or else a place where behaviour is undefined.
struct Condition {
  friend bool operator==(const Condition&, const Condition&) = default;

  Site site = 0;
  std::string file;
  uint32_t line = 0;
  std::string text;         // Its source, or for undefined behaviour the sanitizer's reason.
  bool is_own = false;      // It is in the user's own code, and not in an installed library.
  bool is_changed = false;  // Of two versions, only one has it.
};

// How a condition came out. Watchers and run files use these numbers.
enum class Way : uint8_t {
  kFalse = 0,
  kTrue = 1,
  kUndefined = 2,
  // Where there is no truth value, as in `min`, a watcher says kEqual and the gap's sign decides.
  kEqual = 3,
  kBelow = 4,
  kAbove = 5,
};

// A condition, and how often the call had passed it before.
struct Branch {
  friend bool operator==(const Branch&, const Branch&) = default;
  uint64_t id() const { return uint64_t{turn} << 32 | site; }

  Site site = 0;
  uint32_t turn = 0;
};

struct Passage {
  Branch branch;
  Way way = Way::kFalse;
  double gap = 0;  // The left operand less the right, or NaN if they are not numbers.
};

class Path {
 public:
  // A watcher's answer is of Sort::kNumber, and its text is a row of these. It leaves out a site's
  // turns after kMostTurns, and whatever does not fit in kMaxTextBytes.
  struct Packed {
    Site site;
    uint32_t way;
    double gap;
  };
  static constexpr uint32_t kMostTurns = 32;

  // Any other answer, such as a crash, gives an empty path.
  explicit Path(const Outcome& answer);

  const std::vector<Passage>& passages() const { return passages_; }
  // Equal for calls that went the same way throughout.
  uint64_t route() const { return route_; }

  const Passage* Find(Branch branch) const;
  const Passage* FirstUndefined() const;

  // The first condition that both calls reached and that came out otherwise in `other`.
  const Passage* FirstTurning(const Path& other) const;

  // What sets two calls apart: the undefined behaviour of just one, or else the first turning.
  const Passage* Parting(const Path& other) const;

 private:
  std::vector<Passage> passages_;
  uint64_t route_ = 0;
};

}  // namespace setbve::inline subject

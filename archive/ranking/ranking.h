// From the edges on record to what a tester wants to read. It depends on the records alone, so
// it is the same after a resume or a merge. docs/kinds.md gives the reasons.
#pragma once

#include "archive/archive.h"
#include "archive/edges/edge.h"
#include "suts/subject/path.h"

namespace setbve::inline ranking {

inline constexpr size_t kFirstScreen = 20;
inline constexpr size_t kMaxKinds = 200;

// In the order in which they are listed.
enum class Role { kSuspect, kThreshold, kOther };
inline constexpr Names<Role, 3> kRoleNames = {"suspect", "threshold", "other"};

enum class Sign : uint8_t;

struct Kind {
  OwnedPair pair;                  // The best example, with its lower input first.
  std::optional<size_t> argument;  // The one that moves, unless the pair is not adjacent.
  std::vector<OwnedPair> more;     // A few relatives and other examples, as unlike as can be.
  Role role = Role::kOther;
  std::string why;  // One plain phrase.
  std::optional<Condition> condition;
  Sign sign{};  // The lower, the more it matters.
};

// By role, then by sign, then by simplicity. Where no edge was found, the cells with the highest
// PDs stand in.
std::vector<Kind> RankKinds(const Archive& archive, const Signature& signature, size_t top,
                            size_t examples = 4);

}  // namespace setbve::inline ranking

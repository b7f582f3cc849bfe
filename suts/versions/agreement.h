// When two versions of a function count as giving the same answer.
#pragma once

#include "suts/base/names.h"
#include "suts/subject/outcome.h"
#include "suts/versions/rendered.h"

namespace setbve::inline versions {

// How the new version's outcome departs from the old one's, gravest first.
enum class Departure { kNowFails, kOtherResult, kOtherError, kNowWorks, kNone };
inline constexpr Names<Departure, 4> kDepartureNames = {"now_fails", "other_result", "other_error",
                                                        "now_works"};

enum class ErrorDetail { kType, kMessage };
inline constexpr Names<ErrorDetail, 2> kErrorDetailNames = {"type", "message"};

struct Agreement {
  // Both are answered.
  Departure Judge(const Outcome& was, const Outcome& now) const;

  ErrorDetail errors = ErrorDetail::kType;
  Leniency leniency;
  bool has_only_text = false;  // A version answers with text, whatever its result is.
  // The old version's folder, if it has one, and the work tree that it stands for in its outcomes.
  std::array<std::string, 2> roots;
};

}  // namespace setbve::inline versions

// The notes that follow the text of an object where it would hide something:
//
//   $1 ‹with cents=199›
//   Money(cents=199) ‹whose text raises KeyError('EUR')›
//
// The workers write them, and they never nest. Earlier releases had none.
#pragma once

#include "suts/subject/outcome.h"

namespace setbve::inline subject {

inline constexpr std::string_view kFieldsNote = " ‹with ";
inline constexpr std::string_view kNoteEnd = "›";

bool HasNotes(const Outcome& outcome);

// As a release without notes would have recorded it.
OwnedOutcome WithoutNotes(const Outcome& outcome);

// What must agree with the `other` version's text. That is not the names of private fields, the
// failure of a text, or an order that only one version keeps. Between two languages it is no note.
std::string WithComparableNotes(std::string_view text, std::string_view other,
                                bool across_languages);

}  // namespace setbve::inline subject

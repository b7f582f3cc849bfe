// Collects the path of one call in the watcher. Other threads of the subject are not recorded.
#pragma once

#include "absl/functional/function_ref.h"
#include "suts/subject/path.h"

namespace setbve::native::recorder {

// The answer to a call: its path, as far as it got, even if it crashes.
void Record(absl::FunctionRef<void()> call, std::string& answer);

bool IsRecording();

// An operand waits for its condition, since the other one may hold further conditions.
void NoteOperand(Site site, int side, long double value);
void NoteText(Site site, int side, std::string_view text);
void NoteCondition(Site site, const char* description, Way way);
void NoteUndefined(const std::string& description);

// Passes on a line for kSiteFile, unless an earlier watcher has.
void DescribeInAdvance(std::string_view line);

// Offers the search a word that the subject may know.
void NoteWord(std::string_view word);

// Ends the call, without unwinding it.
[[noreturn]] void Abandon();

}  // namespace setbve::native::recorder

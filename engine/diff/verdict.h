// What a diff says in the end, and of each changed line. It reads no file and calls no subject.
#pragma once

#include <ostream>

#include "engine/diff/findings.h"

namespace setbve::inline diff {

enum class Verdict { kDiffers, kSame, kIncomplete };
inline constexpr Names<Verdict, 3> kVerdictNames = {"differs", "same", "incomplete"};

// Adjacent changed lines that have fared alike.
struct ChangedLines {
  enum class Status {
    kSame,
    kNotRun,
    kDiffers
  };  // A line takes the last of its changes' statuses.

  std::string file;
  uint32_t line = 0;
  uint32_t last_line = 0;
  bool is_deleted = false;  // They are then numbered as in the old version.
  Status status = Status::kSame;
  uint64_t calls = 0;  // The comparisons in which they were seen to run with no difference.
  std::string reason;  // Why they did not run.
};
inline constexpr Names<ChangedLines::Status, 3> kLineStatusNames = {"same", "not_run", "differs"};

// What has become of one function.
struct Attempt {
  std::string subject;
  const Findings* findings = nullptr;  // Null if it was not compared.
  std::string why_skipped;
  bool was_due = false;  // It was to be compared, and did not get that far.
};

// By file and line. A change that does not count is left out, unless it differs.
std::vector<ChangedLines> AccountFor(std::span<const SourceChange> changes,
                                     std::span<const Attempt> attempts);

// Why the comparison of one function shows too little, whatever has changed. Empty if it does not.
std::string WhyInconclusive(const Findings& findings);

// The verdict on one function, with its changed lines if it has any of its own.
struct Conclusion {
  Conclusion(const std::string& subject, const Findings& findings);

  Verdict verdict = Verdict::kSame;
  std::string why_incomplete;
  std::optional<std::vector<ChangedLines>> changes;
};

// How many of the lines have that status.
uint64_t CountLines(std::span<const ChangedLines> changes, ChangedLines::Status status);
// Such as "3 of 12 changed lines never ran".
std::string LinesNotRun(std::span<const ChangedLines> changes);

// Such as shop.py:4-6.
std::string PlaceOf(const ChangedLines& lines);
// A screen of them, or nothing if there are none. The graver ones are the last to be left out.
void PrintChanges(std::span<const ChangedLines> changes, std::ostream& out);
Json ChangesJson(std::span<const ChangedLines> changes);

}  // namespace setbve::inline diff

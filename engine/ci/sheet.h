// A command's result as a CI system takes it: its verdict, and an entry for each function.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "engine/scan/folder.h"

namespace setbve::ci {

// Any of its texts may hold any bytes.
struct Entry {
  std::string subject;
  std::string source;
  uint32_t line = 0;
  double seconds = 0;
  std::string why_skipped;
  std::string finding;  // Such as "2 differences". Empty if there is none.
  std::string details;  // Lines, as the terminal has them.
  bool fails = false;
};

// The first three are setbve's own words, and hold no text of a subject's.
struct Sheet {
  bool IsIncomplete() const { return verdict == "incomplete"; }

  std::string command;
  std::string verdict;  // Such as "same" or "incomplete".
  std::string totals;
  std::vector<Entry> functions;
  std::string changes;  // The changed lines of a diff, as the terminal has them.
  bool fails_if_incomplete = false;
};

// As yet without a finding.
Entry EntryFor(const scan::Function& function);

// `fails` says whether what a function has yielded fails the scan.
Sheet ScanSheet(const scan::Survey& survey, absl::FunctionRef<bool(const scan::Yield&)> fails);

void WriteJUnit(const Sheet& sheet, std::ostream& out);
void WriteMarkdown(const Sheet& sheet, std::ostream& out);

}  // namespace setbve::ci

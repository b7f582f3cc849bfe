// Regression tests that run as they are, without setbve.
#pragma once

#include <ostream>

#include "suts/languages/language.h"

namespace setbve {

struct PickedCall {
  std::vector<Value> input;
  OwnedOutcome outcome;
  std::string skip_reason;  // Empty if a test can make this call.
};

struct CallGroup {
  std::string title;
  std::vector<PickedCall> calls;
};

struct TestFile {
  std::string subject;
  Signature signature;
  Recipe recipe;
  std::vector<CallGroup> groups;
  Location location;  // WriteTestFile fills it in.
};

// Throws UsageError if `format` is not that of the subject's language.
void WriteTestFile(TestFile file, std::string_view format, std::ostream& out);

// What the languages' writers share.

// A run file may come from anyone, so a name is checked before it becomes code.
bool IsCodeName(std::string_view name, std::string_view marks);

// Lines of a comment that says what the file is, and how to run it.
std::string Preamble(const TestFile& file, std::string_view comment, std::string_view command);

// Safe inside a line comment of any of the languages.
std::string CommentText(std::string_view text);

// A string literal for Python or JavaScript.
std::string ScriptString(std::string_view text);

// Whether `text` is a plain decimal number, and so a literal in every language.
bool IsPlainNumber(std::string_view text);

// An error's message: what stands between the brackets.
std::string_view DetailsOf(const Outcome& error);

}  // namespace setbve

// Regression tests that run as they are, without setbve.
#pragma once

#include <ostream>

#include "suts/languages/language.h"
#include "suts/values/contents.h"

namespace setbve::inline languages {

struct PickedCall {
  std::vector<Value> input;
  OwnedOutcome outcome;
  std::string skip_reason;  // Empty if a test can make this call.
  Pins pins = Pins(input);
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
  // WriteTestFile fills these in.
  Location location;
  std::string way_home;  // From the file's folder to the working one. Empty if not known.
};

// `path` is where `out` will lie, or else empty or "-". Throws UsageError if `format` is not that
// of the subject's language.
void WriteTestFile(TestFile file, std::string_view format, const std::string& path,
                   std::ostream& out);

// What the languages' writers share.

// A run file may come from anyone, so a name is checked before it becomes code.
bool IsCodeName(std::string_view name, std::string_view marks);

// Lines of a comment that says what the file is, and how to run it.
std::string Preamble(const TestFile& file, std::string_view comment, std::string_view command,
                     std::string_view where = "the folder where the exploration was started");

// Safe inside a line comment of any of the languages.
std::string CommentText(std::string_view text);

// A string literal for Python or JavaScript.
std::string ScriptString(std::string_view text);

// A list of such literals.
std::string ScriptList(const std::vector<std::string>& texts);

// Why a call that overflows the stack is left out of a test.
inline constexpr std::string_view kOverflowReason = "it runs out of stack, at a depth that varies";

// Whether `text` is a plain decimal number, and so a literal in every language.
bool IsPlainNumber(std::string_view text);

// An error's message: what stands between the brackets.
std::string_view DetailsOf(const Outcome& error);

}  // namespace setbve::inline languages

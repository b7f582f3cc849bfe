// Regression tests that run as they are, without setbve. Each writer throws UsageError for a
// subject in another language.
#pragma once

#include <ostream>

#include "engine/regression/picks.h"

namespace setbve {

void WriteGoogleTest(const RunInfo& info, std::span<const CallGroup> groups, std::ostream& out);
void WritePytest(const RunInfo& info, std::span<const CallGroup> groups, std::ostream& out);
void WriteNodeTest(const RunInfo& info, std::span<const CallGroup> groups, std::ostream& out);

// What the writers share.

// Empty where the adapter left no such entry.
std::string Linkage(const RunInfo& info, const std::string& key);

void RequireLanguage(const RunInfo& info, std::string_view languages);

// A run file may come from anyone, so a name is checked before it becomes code.
bool IsCodeName(std::string_view name, std::string_view marks);

// Lines of a comment that says what the file is, and how to run it.
std::string Preamble(const RunInfo& info, std::string_view comment, std::string_view command);

// Safe inside a line comment of any of the languages.
std::string CommentText(std::string_view text);

// A string literal for Python or JavaScript.
std::string ScriptString(std::string_view text);

// Whether `text` is a plain decimal number, and so a literal in every language.
bool IsPlainNumber(std::string_view text);

// An error's message: what stands between the brackets.
std::string_view DetailsOf(const Outcome& error);

}  // namespace setbve

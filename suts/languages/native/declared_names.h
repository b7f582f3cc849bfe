#pragma once

#include "suts/languages/language.h"

namespace setbve {

// The names of a function's parameters as a comma list, or nothing where they are not plain to see.
// Compiled code cannot tell them, so they are read from the text. Among overloads, the one that
// best fits the arguments in `spec` counts.
std::string DeclaredNames(const SubjectSpec& spec, const Location& location);

// Whether no parameter looks like a string, a pointer, an array or a container.
bool NativeDeclaresNumbers(const SubjectSpec& spec, const Location& location);

}  // namespace setbve

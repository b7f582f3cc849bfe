// What the text of C and C++ shows, and compiled code cannot tell.
#pragma once

#include "suts/languages/language.h"

namespace setbve::native {

struct DeclaredParameter {
  std::string name;  // Empty if it has none.
  std::string type;
  std::string default_value;  // Its source.
};
using Declaration = std::vector<DeclaredParameter>;

// A function's parameters, or none where they are not plain to see. Among overloads, the one that
// best fits the arguments in `spec` counts.
Declaration FindDeclaration(const SubjectSpec& spec, const Location& location);

// A comma list, or nothing unless all have names.
std::string NameList(const Declaration& declaration);

// The arguments of detail::Hints, by the names that lengths and outputs usually have.
std::string HintsOf(const Declaration& declaration);

// Whether no parameter looks like a string, a pointer, an array or a container.
bool NativeDeclaresNumbers(const SubjectSpec& spec, const Location& location);

// How likely it is that a file defines what has this qualified name: 0 if not at all.
int ScoreAsDefinition(const std::string& file, std::string_view name);

}  // namespace setbve::native

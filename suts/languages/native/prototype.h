// C has no templates to tell a function's types, so the compiler is asked to list them.
#pragma once

#include "suts/languages/language.h"
#include "suts/languages/native/compiler.h"

namespace setbve {

// Types are as the source spells them.
struct Prototype {
  std::string returns;
  std::vector<std::string> types;
  std::string names;  // A comma list, perhaps empty.
};

// Throws UsageError if the file does not compile, or has no such function.
Prototype FindPrototype(const Compiler& compiler, const Location& location);

}  // namespace setbve

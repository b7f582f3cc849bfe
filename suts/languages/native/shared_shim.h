// One shim for all the functions of a file that a scan explores, so that it is compiled only once.
#pragma once

#include "suts/languages/language.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/describe/description.h"

namespace setbve::native {

struct Shim {
  std::string source;
  std::string entry;  // As in LibraryFunction.
};

// Nothing if the function has no neighbours, or if they do not build together, as when one of them
// needs a library that is missing. It then gets a shim of its own.
std::optional<Shim> SharedShim(const Dialect& dialect, const SubjectSpec& spec,
                               const Location& location, const FileDescription& description);

}  // namespace setbve::native

// The signature of a C or C++ function, from what its worker says and what its source shows.
#pragma once

#include "suts/languages/language.h"
#include "suts/languages/native/describe/declaration.h"

namespace setbve::native {

// A subject as yet without instances. `names` is what the worker was told of the types. Throws
// UsageError, with the wrapper to write if a parameter cannot be made.
Subject BindNative(const SubjectSpec& spec, const Location& location, Greeting& greeting,
                   const Declaration& declaration, std::string_view names);

}  // namespace setbve::native

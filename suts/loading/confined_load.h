#pragma once

#include "suts/languages/language.h"

namespace setbve::inline loading {

// Loads a subject, and decides whether it is confined. That depends on its signature, which may be
// known only once its module has run. So the module runs confined unless it is known not to need
// it, and the confinement is lifted afterwards if it turns out to take only numbers.
Subject LoadAndConfine(const Language& language, const SubjectSpec& spec, const Location& location);

}  // namespace setbve::inline loading

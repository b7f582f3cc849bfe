// Guesses from a source's text whether it has what the linker misses. A project may have thousands
// of sources, so they cannot be parsed for that.
#pragma once

#include <string>
#include <string_view>

namespace setbve::native {

// How likely it is that a file defines what has this qualified name: 0 if not at all.
int ScoreAsDefinition(const std::string& file, std::string_view name);

}  // namespace setbve::native

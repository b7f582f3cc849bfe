// A function's parameters as its source declares them, and what their names suggest.
#pragma once

#include <string>
#include <vector>

namespace setbve::native {

struct DeclaredParameter {
  std::string name;  // Empty if it has none.
  std::string type;
  std::string default_value;  // Its source.
};
using Declaration = std::vector<DeclaredParameter>;

// A comma list, or nothing unless all have names.
std::string NameList(const Declaration& declaration);

// The arguments of detail::Hints, by the names that lengths and outputs usually have.
std::string HintsOf(const Declaration& declaration);

}  // namespace setbve::native

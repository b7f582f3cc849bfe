// What only the debugging information of a shim can tell. An `entry` is as in LibraryFunction.
#pragma once

#include <string>
#include <vector>

namespace setbve::native {

// A line for each of the enums and structs that the variable setbve_named lists, as TakeNames in
// parameters.h reads them. Nothing if the library has no such information.
std::string NamesOfTypes(const std::string& library, const std::string& entry);

// The function that the variable setbve_c_function points to.
struct CPrototype {
  // As `--args` and `--returns` have them. Empty unless it takes only numbers, and libffi can call
  // it.
  std::string types;
  std::string returns;
  // C++ that declares its types again, and a pointer to such a function, setbve_c::function.
  std::string mirror;
  std::vector<std::string> names;  // Of the parameters, if the library defines it.
};

// Throws UsageError.
CPrototype ReadCPrototype(const std::string& library, const std::string& function,
                          const std::string& entry);

}  // namespace setbve::native

#pragma once

#include "suts/isolation/child.h"

namespace setbve {

struct Compilation {
  std::string library;  // Empty if it failed.
  std::string errors;
};

class Compiler {
 public:
  // The program is $`variable`, or else `fallback`. `flags` are split as a shell splits them.
  Compiler(const char* variable, const char* fallback, const std::string& flags);

  // A shared library from `source`, kept until it or a file that it includes or links changes.
  Compilation Build(std::string_view source, std::string_view extension,
                    std::vector<std::string> options) const;

  // Checks `file`, and gives the prototypes of its functions as GCC's -aux-info does.
  Finished ListPrototypes(const std::string& file) const;

 private:
  std::vector<std::string> LinkedFiles() const;

  std::vector<std::string> program_;
  std::vector<std::string> flags_;
};

}  // namespace setbve

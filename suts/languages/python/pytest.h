// A pytest file whose calls are answered by another process, as they were in the run.
#pragma once

#include "suts/languages/test_file.h"

namespace setbve::python {

struct PytestParts {
  std::string (*literal)(const Argument& argument, Value value);  // For an argument.
  // Paths that exist, or may, in the folder where the exploration was started.
  std::vector<std::string> signs_of_home;
  std::vector<std::string_view> imports;
  // Defines COMMAND and ENVIRONMENT, which start the process, and ask(process, arguments), which
  // returns an outcome as CASES writes one, or raises EOFError.
  std::string code;
  // If not empty, each case's arguments are in a lambda, and this comment says why.
  std::string why_deferred;
};

void WritePytest(const TestFile& file, const PytestParts& parts, std::ostream& out);

// For a number as Python or setbve prints it.
std::string PythonNumber(std::string_view text);

}  // namespace setbve::python

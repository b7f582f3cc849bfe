#pragma once

#include "suts/languages/test_file.h"

namespace setbve {

std::string PythonLiteral(const Argument& argument, Value value);

void WritePythonTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

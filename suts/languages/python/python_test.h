#pragma once

#include "suts/languages/test_file.h"

namespace setbve::python {

void WritePythonTest(const TestFile& file, std::ostream& out);

}  // namespace setbve::python

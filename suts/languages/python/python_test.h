#pragma once

#include "suts/languages/test_file.h"

namespace setbve {

void WritePythonTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

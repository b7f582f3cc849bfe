#pragma once

#include "suts/languages/test_file.h"

namespace setbve::exec {

void WriteProgramTest(const TestFile& file, std::ostream& out);

}  // namespace setbve::exec

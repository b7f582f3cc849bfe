#pragma once

#include "suts/languages/test_file.h"

namespace setbve {

void WriteNodeTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

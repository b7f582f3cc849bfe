#pragma once

#include "suts/languages/test_file.h"

namespace setbve {

std::string CppLiteral(const Argument& argument, Value value);

void WriteGoogleTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

#pragma once

#include "suts/languages/test_file.h"

namespace setbve {

std::string JavaScriptLiteral(const Argument& argument, Value value);

void WriteNodeTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

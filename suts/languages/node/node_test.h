#pragma once

#include "suts/languages/test_file.h"

namespace setbve::node {

bool IsTypeScript(const Location& location);

void WriteNodeTest(const TestFile& file, std::ostream& out);

}  // namespace setbve::node

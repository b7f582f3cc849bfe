#pragma once

#include "suts/languages/native/shim/literals.h"
#include "suts/languages/test_file.h"

namespace setbve::native {

void WriteGoogleTest(const TestFile& file, std::ostream& out);

}  // namespace setbve::native

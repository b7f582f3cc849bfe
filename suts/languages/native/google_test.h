#pragma once

#include "suts/languages/native/literals.h"
#include "suts/languages/test_file.h"

namespace setbve {

void WriteGoogleTest(const TestFile& file, std::ostream& out);

}  // namespace setbve

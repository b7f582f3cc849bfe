#include <gtest/gtest.h>

#include <filesystem>

#include "suts/base/file.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace setbve {
namespace {

// The corpus holds a seed for each parser, and every input that has ever broken one.
TEST(Fuzzing, TheCorpusIsReadOrRefusedCleanly) {
  size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(SETBVE_CORPUS)) {
    const std::string input = ReadFile(entry.path(), 1 << 20);
    EXPECT_NO_THROW(
        LLVMFuzzerTestOneInput(reinterpret_cast<const uint8_t*>(input.data()), input.size()))
        << entry;
    ++count;
  }
  EXPECT_GT(count, 10);
}

}  // namespace
}  // namespace setbve

// As little work as a function of one string can do, for setbve and for libFuzzer.
#include <algorithm>
#include <cstdint>
#include <string_view>

int commas(std::string_view text) { return static_cast<int>(std::ranges::count(text, ',')); }

#ifdef FUZZER
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const int count = commas({reinterpret_cast<const char*>(data), size});
  asm volatile("" : : "r"(count));
  return 0;
}
#endif
